import { counted } from './common.js';

const nothing = 'nothing';

export const historyWords = {
  title: 'History',
  about: 'Who changed what, with the latest first.',
  none: 'No changes are on record.',
  earlier: 'Show earlier changes',
  undo: 'Undo',
  undoAll: 'Undo all of it?',
  undoWarning: (others: number): string =>
    `This was done together with ${counted(others, 'other record')}, and all will be put back as they were.`,
  undone: 'Undone.',
  wasUndone: 'undone',
  by: (who: string): string => `by ${who}`,
  number: (entry: number): string => `no. ${entry}`,
  how: { added: 'added', changed: 'changed', deleted: 'deleted' },
  runs: new Map([
    ['add', 'Added'],
    ['change', 'Edited'],
    ['delete', 'Deleted'],
    ['import', 'Import'],
    ['migrate', 'Change of layout'],
    ['forget', 'Personal details erased'],
  ]),
  undoOf: (entry: number): string => `Undo of no. ${entry}`,
  nothing,
  alteration: (label: string, was: string, now: string): string => `${label}: ${was || nothing} → ${now || nothing}`,
  others: (count: number): string => `and ${counted(count, 'other record')}`,
  summary: (file: string, count: number): string => `${file}: ${counted(count, 'record')}`,
};
