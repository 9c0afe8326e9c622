/** The names of accounts. */
import { invalidField } from '../replies.js';

/** It starts with a letter or digit, so it is never `..` in a path, a flag in a command or a formula in a spreadsheet. */
const namePattern = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._@'-]{0,63}$/u;

/** A phone's keyboard adds a space after a word, and curls an apostrophe. */
function tidied(typed: string): string {
  return typed.normalize('NFC').trim().replace(/\s+/g, ' ').replaceAll('’', "'");
}

/** The same for all the ways of typing one name. */
export function foldedName(typed: string): string {
  return tidied(typed).normalize('NFKC').toLowerCase().replaceAll('\0', '\ufffd');
}

/** The name as a new account will have it. */
export function newAccountName(typed: string): string {
  const name = tidied(typed);
  if (namePattern.test(name)) return name;
  throw invalidField(
    'name',
    "A name starts with a letter or digit, and has up to 64 letters, digits, spaces and the marks . _ @ ' -",
  );
}
