/** Names for a definition, made from whatever people head their columns with. */
import { reservedWords } from '../tables/source-text.js';
import { looseHeading } from '../exchange/grid/headings.js';

const name = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;
const signWords: Record<string, string> = { '#': ' number ', '№': ' number ', '%': ' percent ', '&': ' and ' };

/** In lower case: `Call No.`, `call_no` and `callNo` are all "call", "no". */
export function wordsOf(heading: string): string[] {
  const parted = heading
    .replace(/[#№%&]/g, (sign) => signWords[sign])
    .normalize('NFKC')
    .replace(/['’]/g, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return parted.toLowerCase().match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [];
}

export function capitalised(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase()).normalize('NFC');
}

/** `fallback` stands in for, or before, words that cannot start a name. */
function joined(words: readonly string[], fallback: string): string {
  const kept = (/^\p{L}/u.test(words[0] ?? '') ? words : [fallback, ...words]).slice(0, 6);
  return (kept[0] + kept.slice(1).map(capitalised).join('')).normalize('NFC');
}

export function isName(text: string): boolean {
  return name.test(text) && !reservedWords.has(text);
}

/** For a system or a file: `my-books` is MyBooks. */
export function titleName(text: string): string {
  return capitalised(joined(wordsOf(text), 'records'));
}

/** What to call a system and its file: `wanted` if it is a name, or the nearest name to it. */
export function systemName(wanted: string): string {
  return isName(wanted) ? wanted : titleName(wanted);
}

/** Gives each name once, however it is spelt, and never one that would match another column's heading. */
export class Names {
  private readonly taken = new Set<string>();

  constructor(private readonly headings: readonly string[] = []) {}

  fresh(wanted: string, ownHeading?: string): string {
    const others = this.headings.filter((heading) => heading !== ownHeading).map(looseHeading);
    const isFree = (one: string): boolean =>
      !this.taken.has(looseHeading(one)) && (one === ownHeading || !others.includes(looseHeading(one)));
    let chosen = wanted;
    for (let count = 2; !isFree(chosen); count++) chosen = `${wanted}${/\d$/.test(wanted) ? '_' : ''}${count}`;
    this.taken.add(looseHeading(chosen));
    return chosen;
  }

  forHeading(heading: string): string {
    return this.fresh(joined(wordsOf(heading), 'column'), heading);
  }
}
