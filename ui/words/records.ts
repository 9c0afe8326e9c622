import { localNumber } from './locale.js';

export const recordWords = {
  details: 'Details',
  edit: 'Edit',
  delete: 'Delete',
  add: 'Add',
  addTo: (file: string): string => `Add to ${file}`,
  saveAndAdd: 'Save and add another',
  saved: 'Saved.',
  added: (name: string): string => `Added ${name}.`,
  deleted: (name: string): string => `Deleted ${name}.`,
  notDeleted: 'It was not deleted.',
  notSaved: 'It was not saved.',
  kept: 'What you typed is still here.',
  actions: 'What can be done',
  blank: 'None',
  showBlanks: (count: number): string => `Show ${localNumber(count)} empty fields`,
  none: 'None',
  open: 'Open',
  listOf: (title: string): string => `List of ${title}`,
  seeAll: (count?: number): string => (count === undefined ? 'See all' : `See all ${localNumber(count)}`),
  by: (file: string, field: string): string => `${file}, by ${field.toLowerCase()}`,
  missing: 'There is no such record',
  missingAdvice: 'It may have been deleted.',
  deletedMeanwhile: 'Another desk has deleted this record. What you typed is still here, to copy.',
  clearAdvice: 'To remove a value, empty its box.',
  overtaken: (label: string, value: string): string =>
    value === ''
      ? `While you were editing, another desk removed ${label}.`
      : `While you were editing, another desk changed ${label} to “${value}”.`,
  keepMine: 'Keep mine',
  useTheirs: 'Use theirs',
  decideFirst: 'Choose which of the two to keep',
  timeline: 'Timeline',
  marc: 'MARC record',
};
