/** Text as it lies in the columns of a page. */
import { eastAsianWidth } from 'get-east-asian-width';

/**
 * What each column holds: a character with its accents, or '' for the rest of a wide one. Text whose every
 * UTF-16 unit fills one column, as most does, stands for itself.
 */
export type Columns = string | readonly string[];

const notPlainAscii = /[^ -~]/;
const lineBreak = /\r\n|[\r\u0085\u2028\u2029]/g;
/** Control characters, the line feed aside. */
const control = /[^\n\P{Cc}]/gu;
/** Soft hyphens, zero-width spaces, and the codes that turn the direction of the rest of a line. */
const invisible = /[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u206f\ufeff]/g;
const loneSurrogate = /\p{Cs}/gu;

/** Latin, Greek, Cyrillic and common punctuation. */
const narrow =
  '\\n -~\\u00a0-\\u02ff\\u0370-\\u0482\\u048a-\\u052f\\u1e00-\\u1fff\\u2010-\\u2027\\u2030-\\u205e\\u20ac';
const notNarrow = new RegExp(`[^${narrow}]`);
/** The segmenter slows down on long text, so it gets only short stretches, each with the letter that it may accent. */
const stretch = new RegExp(`([^\\n ]?[^${narrow}]{1,256})|[^]`, 'gu');
const emoji = /^\p{Regional_Indicator}{2}|^\p{Extended_Pictographic}[\u200d\p{Emoji_Modifier}]|^\p{Emoji}\ufe0f/u;
/** Accents, joiners, and the vowels and finals of a Hangul syllable that is spelt out. */
const widthless = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
let segmenter: Intl.Segmenter | undefined;

export function isNarrow(text: string): boolean {
  return !notNarrow.test(text);
}

/** Line breaks become line feeds. Nothing else that could move a printer, a terminal or a column gets through. */
export function columnsOf(text: string): Columns {
  if (!notPlainAscii.test(text)) return text;
  const safe = text.replace(lineBreak, '\n').replace(control, ' ').replace(invisible, '').replace(loneSurrogate, '�');
  if (isNarrow(safe)) return safe;
  segmenter ??= new Intl.Segmenter('en');
  const columns: string[] = [];
  for (const [whole, complex] of safe.matchAll(stretch)) {
    if (!complex) columns.push(whole);
    else for (const { segment } of segmenter.segment(complex)) addCharacter(columns, segment);
  }
  return columns;
}

function addCharacter(columns: string[], character: string): void {
  let width = 0;
  if (emoji.test(character)) width = 2;
  else for (const part of character) width += widthless.test(part) ? 0 : eastAsianWidth(part.codePointAt(0)!);
  // An accent with no letter is set on a space, so that it cannot climb on to the value before.
  columns.push(width === 0 ? `\u00a0${character}` : character);
  for (; width > 1; width--) columns.push('');
}

export function textOf(columns: Columns): string {
  return typeof columns === 'string' ? columns : columns.join('');
}

export function joinColumns(...parts: Columns[]): Columns {
  return parts.every((part) => typeof part === 'string') ? parts.join('') : parts.flatMap((part) => [...part]);
}
