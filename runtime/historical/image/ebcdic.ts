/** Text in code page 037. */
import { ebcdicOfLatin1 } from '../../sorting/filing/ebcdic.js';
import type { Bytes } from '../../values/bytes.js';

const latin1OfEbcdic = ebcdicOfLatin1.map((_, byte) => ebcdicOfLatin1.indexOf(byte));

function translated(text: string, table: readonly number[]): string {
  return text.replace(/[^]/g, (character) => String.fromCharCode(table[character.charCodeAt(0)]));
}

/** The text must be all Latin-1. */
export function toEbcdic(text: string): Bytes {
  return translated(text, ebcdicOfLatin1);
}

export function fromEbcdic(bytes: Bytes): string {
  return translated(bytes, latin1OfEbcdic);
}
