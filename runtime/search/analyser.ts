/** Turns text into words: without case, accents or punctuation, by the same table as `filing words`. */
import { cyrillicOrder } from '../sorting/filing/folding-table.js';
import { Folding } from '../sorting/filing/folding.js';
import { decodeUtf8 } from '../values/bytes.js';
import { isbn13, isbn13OfShortened } from '../values/isbn.js';

/**
 * A store records this. Raise it with any change to the words or stems that a text gives, whether here, in the folding
 * table or in a stemming library, or to the bytes of the index. `migrate` then builds each index again.
 */
export const analyserVersion = 1;

/** A longer word is cut to this many characters. */
const longestWord = 64;
/** Kana and Han characters, which are written without spaces. */
const unspacedRange =
  '\\u3005-\\u3007\\u3041-\\u30ff\\u3400-\\u4dbf\\u4e00-\\u9fff\\uf900-\\ufaff\\u{20000}-\\u{3ffff}';
const unspaced = new RegExp(`^[${unspacedRange}]`, 'u');
const runsOfOneKind = new RegExp(`[${unspacedRange}]+|[^ ${unspacedRange}]+`, 'gu');
const possibleIsbns =
  /(?:ISBN(?:-1[03])?:? ?)?(?<!\d)((?:97[89][- \u2010-\u2015]?)?(?:\d[- \u2010-\u2015]?){9}[\dX])(?!\d)/gi;
const apostrophes = /['\u2019]/g;
const hyphenated = /(?<![\p{L}\p{M}])[\p{L}\p{M}]+(?:[-\u2010\u2011][\p{L}\p{M}]+)+/gu;
const shortestPart = 3;

let folding: Folding | undefined;

/** The words of a text, where a run of Chinese or Japanese is still one. */
function runsIn(text: string): string[] {
  folding ??= new Folding();
  const widened = text.replace(/[\uff66-\uff9f]+/g, (halfWidthKana) => halfWidthKana.normalize('NFKC'));
  const key = folding.key(widened.replace(/[&\uff06]/g, ' and '));
  if (!/[\x80-\xff]/.test(key)) return key.split(' ').filter((run) => run !== '');
  // Filing renumbers Cyrillic letters to put them in order, and a stemmer needs the real ones.
  const folded = decodeUtf8(key).replace(/[\u0400-\u042f]/g, (rank) => cyrillicOrder[rank.charCodeAt(0) - 0x400]);
  return folded.match(runsOfOneKind) ?? [];
}

function shortened(word: string): string {
  return word.length <= longestWord ? word : [...word].slice(0, longestWord).join('');
}

function pairsIn(characters: readonly string[]): string[] {
  return characters.slice(1).map((second, at) => characters[at] + second);
}

/** Whether a word has a stem, and can be misspelt. Numbers, Chinese and Japanese are found only as they are. */
export function isSpelt(word: string): boolean {
  return !/^\d+x?$/.test(word) && !unspaced.test(word);
}

interface ValueWords {
  /** In order, with repeats. Each Chinese or Japanese character is one. */
  readonly words: string[];
  /** What else finds the value, without adding to its length. */
  readonly extras: string[];
}

/** What a stored value is found by. */
export function wordsOfValue(text: string): ValueWords {
  const words: string[] = [];
  const extras: string[] = [];
  for (const run of runsIn(text)) {
    if (!unspaced.test(run)) {
      words.push(shortened(run));
      continue;
    }
    const characters = [...run];
    for (const character of characters) words.push(character);
    for (const pair of pairsIn(characters)) extras.push(pair);
  }
  const others = [...isbnsIn(text), ...partsAroundApostrophes(text), ...joinedAtHyphens(text)];
  const known = others.length > 0 ? new Set(words) : undefined;
  for (const other of others) if (!known?.has(other)) extras.push(other);
  return { words, extras };
}

function isbnsIn(text: string): string[] {
  if (!/\d[\d\W]{5}/.test(text)) return [];
  const found = [isbn13OfShortened(text), ...Array.from(text.matchAll(possibleIsbns), ([, isbn]) => isbn13(isbn))];
  return found.filter((isbn) => isbn !== undefined);
}

/** "L'Étranger" is the word "letranger", and is also found by "etranger". */
function partsAroundApostrophes(text: string): string[] {
  const parted = text.replace(apostrophes, ' ');
  if (parted === text) return [];
  return runsIn(parted)
    .filter((part) => part.length >= shortestPart && !unspaced.test(part))
    .map(shortened);
}

/** "Step-ladder" is two words, and is also found by "stepladder". */
function joinedAtHyphens(text: string): string[] {
  if (!/[-\u2010\u2011]/.test(text)) return [];
  return (text.match(hyphenated) ?? [])
    .flatMap((compound) => runsIn(compound.replace(/[-\u2010\u2011]/g, '')))
    .filter((word) => !unspaced.test(word))
    .map(shortened);
}

/** The words that a query asks for, in order. Chinese and Japanese are asked for by each pair of neighbours. */
export function wordsOfQuery(text: string): string[] {
  const withIsbns = text.replace(possibleIsbns, (written, isbn: string) => {
    const digits = isbn13(isbn);
    return digits ? ` ${digits} ` : written;
  });
  return runsIn(withIsbns).flatMap((run) => {
    const characters = [...run];
    return unspaced.test(run) && characters.length > 1 ? pairsIn(characters) : [shortened(run)];
  });
}
