/**
 * Shelf order for Library of Congress and Dewey call numbers. Both are a class, then cutters and other parts. A key is
 * those parts with a space between them, so that spacing and points do not count and a shorter number files first.
 */
import type { Bytes } from '../../values/bytes.js';
import { byValue, type Folding } from './folding.js';

/** Anything before the first digit, the whole number, its decimals, and the rest. */
const classNumber = /^(\D*)(\d+)(\.\d+)?(.*)$/s;
/** A cutter (one letter with digits straight after it), a number, or a word. */
const part = /(\. *)?([A-Za-z])(\d+)|(\d+)|[A-Za-z'\u0080-\uffff]+/g;
/** The primes and strokes with which cataloguers show where a Dewey number may be shortened. */
const segmented = /^(\D*)(\d{3}['′/]?\.[\d'′/]+)/;

/** An apostrophe before a cutter or after a number, with which some catalogues part the lines of a spine label. */
const lineMark = /(?<=\d)['’′](?![\d.'’′/])|(?<![A-Za-z\u00c0-\u1fff])['’′](?=[A-Za-z])/g;
/** The longer ways to write "v.", "no.", "pt." and "c." before a number that is too short for a year. */
const captions = { v: 'vols?|volume', no: 'nos|nr|num|number', pt: 'pts|part', c: 'cop|copy' };
/** Straight after the class, such a word needs its point, since 843 VOL 2 is by Voltaire. */
const captionSpellings = Object.entries(captions).map(([usual, others]) => ({
  usual,
  spelling: new RegExp(
    `(?<=\\d.*)(?<![a-z])(?:(?:${others})\\.|(?<=\\d.*[a-z].*)(?:${others})) *(?=\\d{1,3}(?!\\d))`,
    'gi',
  ),
}));

/** Spells alike what libraries spell differently: PS'9455'H7 vol.2 is PS'9455 H7 v. 2. */
export function usualSpelling(text: string): string {
  const spaced = text.replace(lineMark, ' ');
  if (!/(vol|no|nr|num|pt|part|cop)/i.test(spaced) || spaced.length > 200) return spaced;
  return captionSpellings.reduce((respelt, { usual, spelling }) => respelt.replace(spelling, `${usual}. `), spaced);
}

function words(folding: Folding, text: string): Bytes {
  return folding.key(text, folding.wordStart(text));
}

function laterParts(folding: Folding, text: string): Bytes[] {
  const parts: Bytes[] = [];
  let dated = false;
  for (const [whole, point, letter, decimals, number] of text.matchAll(part)) {
    if (number) {
      dated ||= parts.length > 0;
      parts.push(byValue(number));
    } else if (!letter) parts.push(words(folding, whole));
    // After the cutter and the year, V2 is a volume.
    else if (dated && !point && letter.toLowerCase() === 'v') parts.push('v', byValue(decimals));
    else parts.push(letter.toLowerCase() + decimals);
  }
  return parts;
}

function shelfKey(folding: Folding, text: string, wholeNumber: (digits: string) => Bytes): Bytes {
  const match = classNumber.exec(text);
  if (!match) return words(folding, text);
  const [, letters, whole, decimals = '', rest] = match;
  const parts = [words(folding, letters), wholeNumber(whole) + decimals, ...laterParts(folding, rest)];
  return parts.filter(Boolean).join(' ');
}

export function lcKey(folding: Folding, text: string): Bytes {
  return shelfKey(folding, text, byValue);
}

/** Three digits, so that a search can name a hundred or a ten. Longer numbers are not Dewey's, and follow 999. */
function deweyClass(digits: string): Bytes {
  const significant = digits.replace(/^0+/, '');
  return significant.length > 3 ? `:${byValue(significant)}` : significant.padStart(3, '0');
}

export function deweyKey(folding: Folding, text: string): Bytes {
  const plain = text.replace(segmented, (_, letters: string, number: string) => letters + number.replace(/['′/]/g, ''));
  return shelfKey(folding, plain, deweyClass);
}

/** As `deweyKey`, but "8" is the start of the 800s and not the class 008. */
export function deweySearchKey(folding: Folding, text: string): Bytes {
  return /^\D*\d{1,2}$/.test(text) ? shelfKey(folding, text, (digits) => digits) : deweyKey(folding, text);
}
