/** This folder holds every word that the pages say for themselves, in a file for each part. These are shared. */
import { localNumber } from './locale.js';

const plurals = new Intl.PluralRules('en');

/** `1 copy`, `1,200 copies`. */
export function counted(count: number, one: string, other = `${one}s`): string {
  return `${localNumber(count)} ${plurals.select(count) === 'one' ? one : other}`;
}

export const commonWords = {
  close: 'Close',
  cancel: 'Cancel',
  save: 'Save',
  tryAgain: 'Try again',
  loading: 'Loading…',
  optional: 'optional',
  yes: 'Yes',
  no: 'No',
  print: 'Print',
};
