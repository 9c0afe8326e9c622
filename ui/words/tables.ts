import { counted } from './common.js';
import { localNumber } from './locale.js';

export const tableWords = {
  search: (file: string): string => `Search ${file}`,
  filter: 'Filter',
  filterBy: (label: string): string => `Filter by ${label}`,
  from: 'From',
  to: 'To',
  lowest: (label: string): string => `${label} from`,
  highest: (label: string): string => `${label} to`,
  contains: 'Contains',
  any: 'Any',
  clear: 'Clear filters',
  only: (label: string, value: string): string => `${label}: ${value}`,
  stopOnly: (label: string): string => `Stop filtering by ${label}`,
  columns: 'Columns',
  export: 'Export',
  formats: { xlsx: 'Excel workbook', csv: 'CSV file' },
  count: (count: number): string => counted(count, 'record'),
  counting: 'Counting…',
  rows: (first: number, last: number): string => `${localNumber(first)}–${localNumber(last)}`,
  previous: 'Previous',
  next: 'Next',
  actions: 'Actions',
  empty: 'There are none yet',
  noMatch: 'Nothing matches',
};
