/** Which encoding a record in ISO 2709 is in. What it says of itself is often wrong. */
import { arrayFromBytes, type Bytes } from '../../values/bytes.js';
import { hexadecimal } from '../../wording.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { decodeWithStrays, hasUtf8Letters } from '../text/stray-bytes.js';
import { decodeIso5426 } from './iso5426.js';

/** A field whose bytes are not yet text. */
export interface RawField {
  readonly tag: string;
  readonly data: Bytes;
}

/** Takes the subfields of one field in turn. Gives undefined for bytes that the encoding lacks. */
export type FieldDecoder = (bytes: Bytes) => string | undefined;

interface Encoding {
  readonly name: string;
  /** `stray` hears of a byte that was passed over or guessed at. */
  forField(stray: (what: string) => void): FieldDecoder;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function fromUtf8(bytes: Bytes): string | undefined {
  try {
    return /[\x80-\xff]/.test(bytes) ? strictUtf8.decode(arrayFromBytes(bytes)) : bytes;
  } catch {
    return undefined;
  }
}

const utf8: Encoding = { name: 'UTF-8', forField: () => fromUtf8 };
const iso5426: Encoding = { name: 'ISO 5426', forField: () => decodeIso5426 };

/** Only a record with some sound UTF-8 in it is believed when it has other bytes too. */
function declaredUtf8(record: Bytes): Encoding {
  return {
    name: utf8.name,
    forField: (stray) => (bytes) =>
      fromUtf8(bytes) ?? (hasUtf8Letters(record) ? decodeWithStrays(bytes, stray) : undefined),
  };
}

export function strayInMarc8(byte: number): string {
  return `has the byte ${hexadecimal(byte, 2)}, which means nothing in MARC-8 and is left out`;
}

async function marc8(): Promise<Encoding> {
  const { marc8Decoder } = await import('./marc8.js');
  return { name: 'MARC-8', forField: (stray) => marc8Decoder((byte) => stray(strayInMarc8(byte))) };
}

async function named(name: string, input: Input): Promise<Encoding> {
  if (/^marc-?8$/i.test(name)) return marc8();
  if (/^iso[- ]?5426$/i.test(name)) return iso5426;
  const { codePageDecoder } = await import('../text/code-pages.js');
  const decode = codePageDecoder(input, name);
  return { name, forField: () => (part) => decode(arrayFromBytes(part)) };
}

/** UNIMARC names its character sets at positions 26-29 of 100 $a, where MARC 21 has a person's name. */
function unimarcSets(fields: readonly RawField[]): string | undefined {
  const data = fields.find(({ tag }) => tag === '100')?.data ?? '';
  const isCoded = /^[^]{3}a[\d ]{8}/.test(data) && fields.some(({ tag }) => tag === '200');
  return isCoded ? data.slice(30, 34) : undefined;
}

export async function encodingOf(
  bytes: Bytes,
  fields: readonly RawField[],
  input: Input,
  options: ReadOptions,
): Promise<Encoding> {
  const stated = options.encoding ?? (options.format === 'marc8' ? 'marc-8' : undefined);
  const saysUtf8 = bytes[9] === 'a';
  if (stated ? /^utf-?8$/i.test(stated) : saysUtf8) return declaredUtf8(bytes);
  const isAscii = !/[\x80-\xff]/.test(bytes);
  const isUtf8 = !isAscii && fromUtf8(bytes) !== undefined;
  // The flag is for the records that need it, and must not garble those that are what they say.
  if (stated) return saysUtf8 && isUtf8 ? utf8 : named(stated, input);
  if (isAscii && !bytes.includes('\x1b') && !/&#x/i.test(bytes)) return utf8;
  const sets = unimarcSets(fields);
  if (sets?.startsWith('50')) return declaredUtf8(bytes);
  const declared = sets === undefined ? await marc8() : iso5426;
  if (!isUtf8) return declared;
  options.note?.(`records that say they are in ${declared.name} are in UTF-8, and are read so`);
  return utf8;
}
