/** What a `marc` option names: "245a", "050ab", all of "500", "001", "008/07-10" or "LDR/06". */
import { CarrelError } from '../../errors.js';
import type { Field } from '../../records/field.js';
import { quoted } from '../../values/value.js';
import { isControlTag, type MarcField, type MarcRecord } from './record.js';

export interface MarcPlace {
  readonly tag: string;
  /** None means every lettered subfield. */
  readonly codes: string;
  /** Character positions in a control field or the leader, from 0. */
  readonly span?: { readonly start: number; readonly end: number };
}

export const leaderTag = 'LDR';

export function marcPlace(written: string): MarcPlace | undefined {
  const found = /^(\w{3})(?:\/(\d\d?)(?:-(\d\d?))?|([a-z\d]*))$/.exec(written.replace(/[$ ]/g, ''));
  if (!found) return undefined;
  const [, tag, first, last = first, codes = ''] = found;
  const span = first ? { start: Number(first), end: Number(last) + 1 } : undefined;
  const isControl = isControlTag(tag) || tag === leaderTag;
  return (isControl ? codes !== '' : span) || (span && span.end <= span.start) ? undefined : { tag, codes, span };
}

export function placeOfField({ name, descriptor: { marc } }: Field): MarcPlace | undefined {
  const place = marc === undefined ? undefined : marcPlace(marc);
  if (marc === undefined || place) return place;
  const forms = '"245a", "050ab", "500", "001" or "008/07-10"';
  throw new CarrelError('definition', `The field ${name} has marc ${quoted(marc)}. Write it like ${forms}`);
}

/** Each occurrence of one subfield is a value. Several subfields are joined into one value for each field. */
export function valuesAt({ leader, fields }: MarcRecord, { tag, codes, span }: MarcPlace): string[] {
  const values: string[] = [];
  for (const field of tag === leaderTag ? [{ tag, value: leader, subfields: [] }] : fields) {
    if (field.tag !== tag) continue;
    if (field.value !== undefined) {
      // A bar in a coded position means that nobody tried to code it.
      values.push(span ? field.value.slice(span.start, span.end).replace(/^\|+$/, '') : field.value);
      continue;
    }
    const texts = field.subfields
      .filter(([code]) => (codes ? codes.includes(code) : code >= 'a'))
      .map(([, text]) => text);
    values.push(...(codes.length === 1 ? texts : [texts.map((text) => text.trim()).join(' ')]));
  }
  return values.filter((value) => value.trim() !== '');
}

/**
 * What has no place in MARC travels in field 887, which the standard sets aside for that, as `name=value`. So does a
 * value that its place could not give back exactly. On reading, it outranks the place.
 */
const carriedTag = '887';
const carriedSource = 'carrel';

export function carrying(name: string, value: string): MarcField {
  const subfields: MarcField['subfields'] = [
    ['a', `${name}=${value}`],
    ['2', carriedSource],
  ];
  return { tag: carriedTag, indicators: '  ', subfields };
}

export function carriedValues({ fields }: MarcRecord): Map<string, string[]> {
  const carried = new Map<string, string[]>();
  for (const { tag, subfields } of fields) {
    if (tag !== carriedTag || subfields[1]?.[1] !== carriedSource) continue;
    const [name, ...value] = subfields[0][1].split('=');
    if (!carried.has(name)) carried.set(name, []);
    carried.get(name)?.push(value.join('='));
  }
  return carried;
}
