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
import { firstFewNotes } from '../notes.js';
import type { ReadOptions } from '../options.js';
import { encodingOf, type FieldDecoder, type RawField } from './encodings.js';
import { isControlTag, type FoundRecord, type MarcField, type MarcRecord, type Subfield } from './record.js';

const recordEnd = '\x1d';
const fieldEnd = '\x1e';
const subfieldStart = '\x1f';
const leaderLength = 24;
const entryLength = 12;
const longestField = 9999;
const longestRecord = 99_999;

function fieldOf({ tag, data }: RawField, decode: FieldDecoder): MarcField | undefined {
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

/** The fields where the directory says that they are, or why they are not there. */
function byDirectory(bytes: Bytes, base: number): RawField[] | string {
  const fields: RawField[] = [];
  for (let at = leaderLength; at < base - 1; at += entryLength) {
    const tag = bytes.slice(at, at + 3);
    const start = base + Number(bytes.slice(at + 7, at + 12));
    const end = start + Number(bytes.slice(at + 3, at + 7)) - 1;
    if (bytes[start - 1] !== fieldEnd || bytes.indexOf(fieldEnd, start) !== end) {
      return `field ${tag} is not where the directory says`;
    }
    fields.push({ tag, data: bytes.slice(start, end) });
  }
  return fields;
}

/** Some programs count the characters of UTF-8 where they should count its bytes. Every length must bear that out. */
function byCharacters(bytes: Bytes, base: number): RawField[] | undefined {
  const parts = bytes.slice(base).split(fieldEnd).slice(0, -1);
  if (parts.length * entryLength !== base - 1 - leaderLength) return undefined;
  const entryOf = (index: number): Bytes => bytes.slice(leaderLength + index * entryLength);
  const characters = (data: Bytes): number => data.replace(/[\x80-\xbf]/g, '').length;
  const agrees = parts.every((data, index) => characters(data) + 1 === Number(entryOf(index).slice(3, 7)));
  return agrees ? parts.map((data, index) => ({ tag: entryOf(index).slice(0, 3), data })) : undefined;
}

/** A wrong length is forgiven only where the fields account for every byte. `mended` hears what was forgiven. */
function rawFields(bytes: Bytes, mended: (what: string) => void): RawField[] | string {
  if (!/^\d{5}[^]{7}\d{5}/.test(bytes)) {
    return /^\d{1,5}[^]{0,11}$/.test(bytes)
      ? 'it is cut short within its leader'
      : 'it does not start with a MARC leader';
  }
  const length = Number(bytes.slice(0, 5));
  const base = Number(bytes.slice(12, 17));
  if (!bytes.endsWith(recordEnd)) return `it is cut short: the file ends after ${bytes.length} of its ${length} bytes`;
  const hasDirectory = bytes[base - 1] === fieldEnd && (base - 1 - leaderLength) % entryLength === 0;
  const stated = hasDirectory ? byDirectory(bytes, base) : 'its directory is damaged';
  if (length === bytes.length && typeof stated !== 'string') return stated;

  const mismatch = `its leader says ${length} bytes, and it has ${bytes.length}`;
  const fields = typeof stated !== 'string' ? stated : hasDirectory ? byCharacters(bytes, base) : undefined;
  if (fields?.reduce((size, { data }) => size + data.length + 1, base + 1) === bytes.length) {
    mended(
      `${fields === stated ? mismatch : 'its directory counts characters, not bytes'}. Its fields are whole, and are read`,
    );
    return fields;
  }
  return length === bytes.length ? stated : `it is damaged: ${mismatch}`;
}

async function parse(
  bytes: Bytes,
  input: Input,
  options: ReadOptions,
  mended: (what: string) => void,
): Promise<MarcRecord | string> {
  const raw = rawFields(bytes, mended);
  if (typeof raw === 'string') return raw;
  const encoding = await encodingOf(bytes, raw, input, options);
  const fields: MarcField[] = [];
  for (const each of raw) {
    const decode = encoding.forField((what) => mended(`field ${each.tag} ${what}`));
    const field = fieldOf(each, decode);
    if (!field) {
      const advice = 'Name its encoding with --encoding, such as windows-1252';
      return `field ${each.tag} is not in ${encoding.name}, as the record says. ${advice}`;
    }
    fields.push(field);
  }
  return { leader: bytes.slice(0, leaderLength), fields };
}

/** Records are found by their terminators, so that a damaged one spoils no other. */
export async function* readIso2709(input: Input, options: ReadOptions): AsyncIterable<FoundRecord[]> {
  const note = firstFewNotes(options, 'more records are mended in such ways');
  let place = 0;
  const found = async (pieces: readonly Bytes[]): Promise<FoundRecord[]> => {
    const records: FoundRecord[] = [];
    // Line ends, padding and a byte-order mark turn up between records.
    for (const bytes of pieces.map((piece) => piece.replace(/^(\xef\xbb\xbf)?[\0-\x20]*/, '')).filter(Boolean)) {
      if (place === 0 && !/^\d{5}/.test(bytes)) {
        throw inputError(input, 'record 1', 'this is not MARC in ISO 2709. Name its format with --input-format');
      }
      place++;
      const record = await parse(bytes, input, options, (what) => note(`record ${place}: ${what}`));
      records.push({ place, record, original: () => arrayFromBytes(bytes) });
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
    if (
      !/^[ -~]{3}$/.test(tag) ||
      subfields.some(([code, text]) => code.length > 1 || code > '\xff' || (code === '' && text !== ''))
    ) {
      return `field ${tag} has a tag or a subfield code of a length that ISO 2709 does not allow. Use --format marcxml`;
    }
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
  // Other forms of MARC often have a short leader, or none. What it says of the layout must be true here.
  const whole = leader.replace(/[^ -~]/g, ' ').padEnd(leaderLength);
  const entryMap = whole.slice(20, 22) === '45' ? whole.slice(20, leaderLength) : '4500';
  const head = `${digits(length, 5)}${whole.slice(5, 10)}22${digits(base, 5)}${whole.slice(17, 20)}${entryMap}`;
  return { bytes: head + directory + fieldEnd + data + recordEnd };
}
