/** Writes MARC-8, in whichever of its character sets has each letter. Only what none has is spelt by number. */
import { decodeUtf8, type Bytes } from '../../values/bytes.js';
import { hexadecimal } from '../../wording.js';
import { basicLatin, eastAsian, extendedLatin, sets } from './marc8.js';

/** One character in one set, or a numbered reference. */
interface Code {
  readonly set: number;
  readonly bytes: Bytes;
  readonly combines: boolean;
}

/** In order of preference: Latin, Cyrillic, Greek, Hebrew, Arabic, subscripts, superscripts and East Asian. */
const writtenSets = [basicLatin, extendedLatin, 0x4e, 0x51, 0x53, 0x32, 0x33, 0x34, 0x62, 0x70, eastAsian];
const upperSets = new Set([extendedLatin, 0x51, 0x34]);
/** These are chosen by an escape and one letter, and left by `ESC s`. */
const shortSets = new Set([0x62, 0x70]);

const codes = new Map<string, Code[]>();
for (const set of writtenSets) {
  for (const [key, [point, combines]] of Object.entries(sets[set])) {
    const code = Number(key);
    if (code < 0x20) continue;
    const bytes = String.fromCharCode(...(set === eastAsian ? [code >> 16, (code >> 8) & 0xff, code & 0xff] : [code]));
    const character = String.fromCodePoint(point);
    codes.set(character, [...(codes.get(character) ?? []), { set, bytes, combines: combines === 1 }]);
  }
}

function reference(character: string): Bytes {
  return `&#x${hexadecimal(character.codePointAt(0)!, 4)};`;
}

/** A letter and its accents, if MARC-8 has them all. It has Ơ and Ư as letters, and no horn as an accent. */
function partsOf(character: string): string[] {
  if (codes.has(character)) return [character];
  const parts = [...character.normalize('NFD').replace(/[OU]\u031b/i, (horned) => horned.normalize('NFC'))];
  return parts.every((part) => codes.has(part)) ? parts : [character];
}

/** MARC-8 has a tie or tilde over two letters only as two halves. */
function withHalves(text: string): string {
  return text.replace(/([\u0360\u0361])(\p{M}*\p{L})/gu, (_, mark: string, next: string) =>
    mark === '\u0361' ? `\ufe20${next}\ufe21` : `\ufe22${next}\ufe23`,
  );
}

/** In the order of writing, which has accents before their letter. A sign that several sets have stays in the set in use. */
function codesOf(text: string): Code[] {
  const written: Code[] = [];
  const parts = [...withHalves(text.normalize('NFC'))].flatMap(partsOf);
  parts.forEach((part, at) => {
    const looksLikeReference = part === '&' && parts[at + 1] === '#';
    const choices = looksLikeReference ? [] : (codes.get(part) ?? []);
    const letter = written.at(-1);
    const code = choices.find(({ set }) => set === letter?.set) ?? choices[0];
    if (code?.combines && letter) written.splice(-1, 0, code);
    else written.push(code && !code.combines ? code : { set: basicLatin, bytes: reference(part), combines: false });
  });
  return written;
}

function escapeTo(set: number, from: number): Bytes {
  const final = String.fromCharCode(set);
  if (set === from) return '';
  if (upperSets.has(set)) return set === extendedLatin ? '\x1b)!E' : `\x1b)${final}`;
  if (shortSets.has(set)) return `\x1b${final}`;
  if (shortSets.has(from)) return `\x1bs${escapeTo(set, basicLatin)}`;
  return set === eastAsian ? '\x1b$1' : `\x1b(${final}`;
}

/** For one subfield, which starts and ends in the Latin sets. */
export function encodeMarc8(text: string): Bytes {
  if (!/[^ -~]|&#/.test(text)) return text;
  let lower = basicLatin;
  let upper = extendedLatin;
  let bytes = '';
  for (const code of codesOf(text)) {
    const isUpper = upperSets.has(code.set);
    bytes += escapeTo(code.set, isUpper ? upper : lower) + code.bytes;
    if (isUpper) upper = code.set;
    else lower = code.set;
  }
  bytes += escapeTo(basicLatin, lower) + escapeTo(extendedLatin, upper);
  // A reader takes for UTF-8 whatever can be, since so many records are mislabelled.
  const looksLikeUtf8 = /[\x80-\xff]/.test(bytes) && !decodeUtf8(bytes).includes('\ufffd');
  return looksLikeUtf8 ? text.replace(/[^ -%'-~]/gu, reference) : bytes;
}
