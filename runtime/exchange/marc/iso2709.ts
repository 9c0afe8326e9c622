/**
 * ISO 2709, MARC's binary form. marcjs reads it only through Node's streams, and takes a damaged record on trust.
 *
 *   leader      24 bytes: the record's length at 0-4, its encoding at 9, and where the fields start at 12-16
 *   directory   for each field a tag (3), length (4) and start (5); then 1E
 *   fields      a control field's text, or two indicators and subfields that each open with 1F and a code; then 1E
 *   1D
 */
import { limits } from '../../limits.js';
import { arrayFromBytes, bytesFromArray, type Bytes } from '../../values/bytes.js';
import { inputError, recordLimit } from '../format.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { isControlTag, type FoundRecord, type MarcField, type MarcRecord, type Subfield } from './record.js';

const recordEnd = '\x1d';
const fieldEnd = '\x1e';
const subfieldStart = '\x1f';
const leaderLength = 24;
const entryLength = 12;
const longestField = 9999;
const longestRecord = 99_999;

interface Encoding {
  readonly name: string;
  /** Gives a decoder for one field's subfields. That gives undefined for bytes that the encoding lacks. */
  forField(): (bytes: Bytes) => string | undefined;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function fromUtf8(bytes: Bytes): string | undefined {
  try {
    return /[\x80-\xff]/.test(bytes) ? strictUtf8.decode(arrayFromBytes(bytes)) : bytes;
  } catch {
    return undefined;
  }
}

async function encodingOf(bytes: Bytes, input: Input, options: ReadOptions): Promise<Encoding> {
  const utf8 = { name: 'UTF-8', forField: () => fromUtf8 };
  const stated = options.encoding ?? (options.format === 'marc8' ? 'marc-8' : undefined);
  if (stated ? /^utf-?8$/i.test(stated) : bytes[9] === 'a') return utf8;
  if (stated && !/^marc-?8$/i.test(stated)) {
    const { codePageDecoder } = await import('../text/code-pages.js');
    const decode = codePageDecoder(input, stated);
    return { name: stated, forField: () => (part) => decode(arrayFromBytes(part)) };
  }
  const isAscii = !/[\x80-\xff]/.test(bytes);
  if (isAscii && !bytes.includes('\x1b') && !/&#x/i.test(bytes)) return utf8;
  if (!stated && !isAscii && fromUtf8(bytes) !== undefined) {
    options.note?.('records that say they are in MARC-8 are in UTF-8, and are read so');
    return utf8;
  }
  return { name: 'MARC-8', forField: (await import('./marc8.js')).marc8Decoder };
}

function fieldOf(tag: string, data: Bytes, encoding: Encoding): MarcField | undefined {
  const decode = encoding.forField();
  if (isControlTag(tag)) {
    const value = decode(data);
    return value === undefined ? undefined : { tag, value, subfields: [] };
  }
  const [indicators, ...parts] = data.split(subfieldStart);
  const subfields: Subfield[] = [];
  for (const part of parts) {
    const value = decode(part.slice(1));
    if (value === undefined) return undefined;
    subfields.push([part.charAt(0), value]);
  }
  return { tag, indicators, subfields };
}

function parse(bytes: Bytes, encoding: Encoding): MarcRecord | string {
  if (!/^\d{5}[^]{7}\d{5}/.test(bytes)) {
    return /^\d{1,5}[^]{0,11}$/.test(bytes)
      ? 'it is cut short within its leader'
      : 'it does not start with a MARC leader';
  }
  const length = Number(bytes.slice(0, 5));
  const base = Number(bytes.slice(12, 17));
  if (!bytes.endsWith(recordEnd)) return `it is cut short: the file ends after ${bytes.length} of its ${length} bytes`;
  if (length !== bytes.length) return `it is damaged: its leader says ${length} bytes, and it has ${bytes.length}`;
  if (bytes[base - 1] !== fieldEnd || (base - 1 - leaderLength) % entryLength !== 0) return 'its directory is damaged';
  const fields: MarcField[] = [];
  for (let at = leaderLength; at < base - 1; at += entryLength) {
    const tag = bytes.slice(at, at + 3);
    const start = base + Number(bytes.slice(at + 7, at + 12));
    const end = start + Number(bytes.slice(at + 3, at + 7)) - 1;
    if (bytes[start - 1] !== fieldEnd || bytes.indexOf(fieldEnd, start) !== end) {
      return `field ${tag} is not where the directory says`;
    }
    const field = fieldOf(tag, bytes.slice(start, end), encoding);
    if (!field) return `field ${tag} is not in ${encoding.name}, as the record says. Name its encoding with --encoding`;
    fields.push(field);
  }
  return { leader: bytes.slice(0, leaderLength), fields };
}

/** Records are found by their terminators, so that a damaged one spoils no other. */
export async function* readIso2709(input: Input, options: ReadOptions): AsyncIterable<FoundRecord[]> {
  let place = 0;
  const found = async (pieces: readonly Bytes[]): Promise<FoundRecord[]> => {
    const records: FoundRecord[] = [];
    // Line ends, padding and a byte-order mark turn up between records.
    for (const bytes of pieces.map((piece) => piece.replace(/^(\xef\xbb\xbf)?[\0-\x20]*/, '')).filter(Boolean)) {
      if (place === 0 && !/^\d{5}/.test(bytes)) {
        throw inputError(input, 'record 1', 'this is not MARC in ISO 2709. Name its format with --input-format');
      }
      const record = parse(bytes, await encodingOf(bytes, input, options));
      records.push({ place: ++place, record, original: () => arrayFromBytes(bytes) });
    }
    return records;
  };
  let rest = '';
  for await (const chunk of input.chunks()) {
    const pieces = (rest + bytesFromArray(chunk)).split(recordEnd);
    rest = pieces.pop() as Bytes;
    yield await found(pieces.map((piece) => piece + recordEnd));
    if (rest.length > limits.recordBytes) throw inputError(input, `record ${place + 1}`, `it is over ${recordLimit}`);
  }
  yield await found([rest]);
}

/** The record's bytes, or why the form cannot hold it. */
export function packIso2709(
  { leader, fields }: MarcRecord,
  encode: (text: string) => Bytes,
): { bytes: Bytes } | string {
  const digits = (value: number, width: number): string => String(value).padStart(width, '0');
  let directory = '';
  let data = '';
  for (const { tag, value = '', indicators = '', subfields } of fields) {
    const texts = [value, ...subfields.map(([, text]) => text)].map(encode);
    if (texts.some((text) => [recordEnd, fieldEnd, subfieldStart].some((mark) => text.includes(mark)))) {
      return `field ${tag} holds one of MARC's own control characters. Use --format marc8, which can spell them`;
    }
    const parts = subfields.map(([code], at) => subfieldStart + code + texts[at + 1]);
    const field = texts[0] + indicators + parts.join('') + fieldEnd;
    if (field.length > longestField) {
      return `field ${tag} would have ${field.length} bytes, and ISO 2709 allows ${longestField}. Use --format marcxml`;
    }
    directory += tag + digits(field.length, 4) + digits(data.length, 5);
    data += field;
  }
  const base = leaderLength + directory.length + 1;
  const length = base + data.length + 1;
  if (length > longestRecord)
    return `it has ${length} bytes, and ISO 2709 allows ${longestRecord}. Use --format marcxml`;
  const head = digits(length, 5) + leader.slice(5, 12) + digits(base, 5) + leader.slice(17);
  return { bytes: head + directory + fieldEnd + data + recordEnd };
}
