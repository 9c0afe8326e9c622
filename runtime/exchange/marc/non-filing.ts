/**
 * Where a title files. MARC 21 counts the characters to skip in an indicator, and UNIMARC puts marks round them. Where
 * that is not what the field's own rule would do, the value gets a file-as mark: `<Les >abeilles`, `<>A is for anchor`.
 */
import { englishArticles, titleStart } from '../../sorting/filing/articles.js';
import { filingKey } from '../../sorting/filing/filing.js';
import { Folding } from '../../sorting/filing/folding.js';
import type { Filing } from '../../tables/descriptors.js';
import type { Found } from './places.js';
import type { MarcField } from './record.js';
import { nonFilingIndicator } from './tags.js';

const leadingMark = /^<([^<>]*)>/;
const markedInRecord = /^\s*(?:[\x88\x98]([^]*?)[\x89\x9c]|<<(.*?)>>)/;
const wordCharacter = /[\p{L}\p{M}\p{N}]/u;

/** The value without the double angle brackets that some records put round an article. */
export function withoutBrackets(text: string): string {
  return text.replace(/^<<(.*?)>>/, '$1');
}

/** The start of a title that its record says is not filed. Undefined where it does not say, or cuts a word in two. */
export function unfiledStart({ field, subfields, text }: Found, isUnimarc: boolean): string | undefined {
  if (subfields[0]?.[0] !== 'a') return undefined;
  const marked = markedInRecord.exec(subfields[0][1]);
  if (marked) return (marked[1] ?? marked[2]).trimStart();
  const which = isUnimarc ? undefined : nonFilingIndicator(field.tag);
  const indicator = which === undefined ? '' : (field.indicators?.[which] ?? '');
  if (!/^\d$/.test(indicator)) return undefined;
  if (indicator === '0') return '';
  // An accent counts as a character.
  const count = Number(indicator);
  const letters = text.normalize('NFD');
  const cutsWord = wordCharacter.test(letters[count - 1] ?? '') && wordCharacter.test(letters[count] ?? '');
  return cutsWord || !wordCharacter.test(letters.slice(count)) ? undefined : letters.slice(0, count);
}

/** Gives a function that marks a title's `start` as not filed, unless the rule files it so without a mark. */
export function titleMarker(filing: Filing): (title: string, start: string) => string {
  const keyOf = filingKey({ ...filing, marks: true });
  return (title, start) => {
    const letters = title.normalize('NFD');
    const skipped = start.normalize('NFD');
    if (/[<>]/.test(start) || !letters.startsWith(skipped)) return title;
    // Most titles skip nothing, and open with a word that is too long to be an article.
    if (start === '' && !filing.articles && /^[A-Za-z]{4}/.test(title)) return title;
    const marked = `<${skipped}>${letters.slice(skipped.length)}`.normalize('NFC');
    return keyOf(marked) === keyOf(title.normalize('NFC')) ? title : marked;
  };
}

export function withoutMark(filing: Filing | undefined, title: string): string {
  return filing?.marks ? title.replace(leadingMark, '$1') : title;
}

let folding: Folding | undefined;

/** With the punctuation round it. Punctuation alone is not counted. */
function articleOf(filing: Filing | undefined, title: string): string {
  if (filing?.rule !== 'title') return '';
  const start = title.slice(0, titleStart((folding ??= new Folding('')), filing.articles ?? englishArticles)(title));
  return /\p{L}/u.test(start) ? start : '';
}

/** Makes a field's indicator suit its title. What the cataloguer decided stands while the title starts as it did. */
export function setNonFiling(field: MarcField, filing: Filing | undefined, title: string, before?: Found): void {
  const which = nonFilingIndicator(field.tag);
  if (which === undefined) return;
  const marked = filing?.marks ? leadingMark.exec(title)?.[1] : undefined;
  const start = marked ?? articleOf(filing, title);
  const had = before && unfiledStart(before, false);
  if (marked !== undefined && had !== undefined && marked.normalize('NFD').trim() === had.normalize('NFD').trim())
    return;
  if (before && marked === undefined) {
    const startsAlike = had ? title.normalize('NFD').startsWith(had) : start === articleOf(filing, before.text);
    if (startsAlike) return;
  }
  const indicators = [...(field.indicators ?? '').padEnd(2)];
  indicators[which] = String(Math.min(9, start.normalize('NFD').length));
  field.indicators = indicators.join('');
}
