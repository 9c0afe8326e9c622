/**
 * What has no place in MARC travels in field 887, which the standard sets aside for that, as `name=value`. So does a
 * value that its place could not give back exactly. On reading, it outranks the place.
 */
import type { MarcField, MarcRecord } from './record.js';

const carriedTag = '887';
const carriedSource = 'carrel';

export function carrying(name: string, value: string): MarcField {
  const subfields: MarcField['subfields'] = [
    ['a', `${name}=${value}`],
    ['2', carriedSource],
  ];
  return { tag: carriedTag, indicators: '  ', subfields };
}

/** The name of the value that a field carries, if it carries one. */
export function carriedName({ tag, subfields }: MarcField): string | undefined {
  return tag === carriedTag && subfields[1]?.[1] === carriedSource ? subfields[0][1].split('=')[0] : undefined;
}

export function carriedValues({ fields }: MarcRecord): Map<string, string[]> {
  const carried = new Map<string, string[]>();
  for (const field of fields) {
    const name = carriedName(field);
    if (name === undefined) continue;
    if (!carried.has(name)) carried.set(name, []);
    carried.get(name)?.push(field.subfields[0][1].slice(name.length + 1));
  }
  return carried;
}
