/** Filing rules turn text into keys whose byte order is filing order. No key has a zero byte. */
import type { Filing, FilingRule } from '../../tables/descriptors.js';
import { encodeUtf8, type Bytes } from '../../values/bytes.js';
import { englishArticles, titleStart } from './articles.js';
import { deweyKey, deweySearchKey, lcKey, usualSpelling } from './call-numbers.js';
import { ebcdicOfLatin1 } from './ebcdic.js';
import { byValue, Folding } from './folding.js';
import { filedPart, opensWithMark, printedPart } from './marks.js';

/** `version` is an earlier version of the rule, by which a store's keys were made. */
export type VersionedFiling = Filing & { readonly version?: number };

type KeyMaker = (text: string) => Bytes;

/**
 * A store records these. Raise a rule's version whenever any text would get another key under it, and go on making the
 * old keys where a `VersionedFiling` asks for them.
 */
export const filingVersions: Record<FilingRule, number> = { words: 1, title: 1, lc: 2, dewey: 2, ebcdic: 1, bytes: 1 };

export function filingKey(filing: Filing): KeyMaker {
  const key = ruleKey(filing);
  if (!filing.marks) return key;
  // Whoever marks the start of a title has already said where its filing starts.
  const asMarked = ruleKey({ ...filing, articles: [] });
  return (text) => (opensWithMark(text) ? asMarked : key)(filedPart(text));
}

/** A value starts with the search text if its filing key starts with this key. */
export function searchKey(filing: Filing): KeyMaker {
  if (filing.rule !== 'dewey') return filingKey(filing);
  const folding = foldingFor(filing);
  return (text) => deweySearchKey(folding, respelt(filing, filing.marks ? filedPart(text) : text));
}

/** The text as a reader should see it. */
export function printedText(filing: Filing | undefined, text: string): string {
  return filing?.marks ? printedPart(text) : text;
}

const foldings = new Map<string, Folding>();

function foldingFor({ alphabet = '' }: Filing): Folding {
  let folding = foldings.get(alphabet);
  if (!folding) foldings.set(alphabet, (folding = new Folding(alphabet)));
  return folding;
}

/** Version 1 of the rules for call numbers took them as they were spelt. */
function respelt({ version }: VersionedFiling, callNumber: string): string {
  return version === 1 ? callNumber : usualSpelling(callNumber);
}

function ruleKey(filing: Filing): KeyMaker {
  if (filing.rule === 'bytes') return (text) => withoutZeros(encodeUtf8(text));
  if (filing.rule === 'ebcdic') return ebcdicKey;
  const folding = foldingFor(filing);
  if (filing.rule === 'lc') return (text) => lcKey(folding, respelt(filing, text));
  if (filing.rule === 'dewey') return (text) => deweyKey(folding, respelt(filing, text));
  const start = filing.rule === 'title' ? titleStart(folding, filing.articles ?? englishArticles) : () => 0;
  if (filing.numbers) return (text) => folding.key(text, start(text)).replace(/\d+/g, byValue);
  return (text) => folding.key(text, start(text));
}

/** Keeps the order: 00 becomes 01 01, and 01 becomes 01 02. */
function withoutZeros(bytes: Bytes): Bytes {
  if (!bytes.includes('\x00') && !bytes.includes('\x01')) return bytes;
  return bytes.replaceAll('\x01', '\x01\x02').replaceAll('\x00', '\x01\x01');
}

/** What the code page lacks files after all that it has, as FF and then UTF-8. Its own FF is a control character. */
function ebcdicKey(text: string): Bytes {
  const bytes: Bytes[] = [];
  for (const character of text) {
    const byte = ebcdicOfLatin1[character.charCodeAt(0)] ?? 0xff;
    bytes.push(byte === 0xff ? `\xff${encodeUtf8(character)}` : String.fromCharCode(byte));
  }
  return withoutZeros(bytes.join(''));
}
