import type { FieldOutline } from '../../runtime/views/outline-views.js';
import { localMoney } from './locale.js';

export const formWords = {
  needed: 'A value is needed',
  suggestions: 'Suggestions',
  pickerHint: 'Scan, or type to search',
  nextNumber: 'The next number',
  today: 'Today',
  chooseDay: 'Choose a day…',
  chooseTime: 'Choose a time…',
  chooseMoment: 'Choose a day and time…',
  unchanged: 'Unchanged',
  which: 'Which do you mean?',
  chooseWhich: 'Choose which record you mean',
  asTyped: (text: string): string => `None of these: use “${text}” as typed`,
  addValue: 'Add another',
  addValueTo: (label: string): string => `Add another to ${label}`,
  valueOf: (label: string, place: number): string => `${label} ${place}`,
  removeValue: (label: string, place: number): string => `Remove ${label} ${place}`,
  moveValueUp: (label: string, place: number): string => `Move ${label} ${place} up`,
  /** What a box takes, where its label does not make that plain. */
  rule({ kind, range, picture }: FieldOutline): string | undefined {
    if (picture) return `It may be typed as ${picture}`;
    if (kind === 'money') return `Such as ${localMoney('12.50')}`;
    return range && `From ${range[0]} to ${range[1]}`;
  },
};
