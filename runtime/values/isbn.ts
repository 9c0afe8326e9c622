/** One book's ISBN has many spellings. Its thirteen digits stand for them all. */
import { checkDigitFault, checkDigitFor } from './check-digits.js';

const isbn = { scheme: 'isbn' } as const;
/** Spaces, and the hyphens and dashes that word processors and publishers' pages put in. */
const spacing = /[- \u00a0\u2010-\u2015\u2212]/g;

/** The ISBN-13, without hyphens, of an ISBN in any form. Undefined for any other text. */
export function isbn13(text: string): string | undefined {
  const digits = text.replace(spacing, '');
  if (checkDigitFault(isbn, digits)) return undefined;
  if (digits.length === 13) return digits;
  const body = `978${digits.slice(0, 9)}`;
  return body + checkDigitFor(isbn, body);
}

/** The same for an ISBN-10 that a spreadsheet took for a number, and so robbed of up to three leading zeros. */
export function isbn13OfShortened(text: string): string | undefined {
  return /^\d{6,8}[\dX]$/i.test(text) ? isbn13(text.padStart(10, '0')) : undefined;
}

/** What a `typed isbn` field keeps. Text that is no ISBN stays as it is, to be refused or to equal nothing. */
export function keptIsbn(text: string): string {
  return isbn13(text) ?? text;
}
