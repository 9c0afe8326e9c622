/**
 * MARC as JSON, in the form known as MARC-in-JSON. The records may be an array, one object, or one to a line.
 *
 *   {"leader":"…","fields":[{"001":"a1"},{"245":{"ind1":"1","ind2":"0","subfields":[{"a":"Tides"}]}}]}
 */
import type { Input } from '../input.js';
import { objectsIn } from '../jsonl/objects.js';
import type { ReadOptions } from '../options.js';
import type { FoundRecord, MarcField, MarcRecord, Subfield } from './record.js';

export function recordJson({ leader, fields }: MarcRecord): string {
  return JSON.stringify({
    leader,
    fields: fields.map(({ tag, value, indicators = '', subfields }) => {
      const [ind1, ind2] = indicators.padEnd(2);
      return { [tag]: value ?? { ind1, ind2, subfields: subfields.map(([code, text]) => ({ [code]: text })) } };
    }),
  });
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Some programs write a number as a number, or nothing as null. */
function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return value === null ? '' : Number.isSafeInteger(value) ? String(value) : undefined;
}

function fieldOf(tag: string, content: unknown): MarcField | undefined {
  if (tag.length !== 3) return undefined;
  const value = textOf(content);
  if (value !== undefined) return { tag, value, subfields: [] };
  if (!isObject(content) || !Array.isArray(content.subfields) || !content.subfields.every(isObject)) return undefined;
  const subfields: Subfield[] = [];
  for (const [code, given] of content.subfields.flatMap((subfield) => Object.entries(subfield))) {
    const text = textOf(given);
    if (text === undefined || code.length > 1) return undefined;
    subfields.push([code, text]);
  }
  const indicators = (textOf(content.ind1) || ' ') + (textOf(content.ind2) || ' ');
  return indicators.length === 2 ? { tag, indicators, subfields } : undefined;
}

function parse(text: string): MarcRecord | string {
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch {
    return 'it is not valid JSON';
  }
  if (!isObject(record) || !Array.isArray(record.fields) || !record.fields.every(isObject)) {
    return 'it is not a MARC record, which has a "leader" and a list of "fields"';
  }
  const fields: MarcField[] = [];
  for (const [tag, content] of record.fields.flatMap((field) => Object.entries(field))) {
    const field = fieldOf(tag, content);
    if (!field) return `field ${tag.slice(0, 20)} is neither text nor "ind1", "ind2" and a list of "subfields"`;
    fields.push(field);
  }
  return { leader: textOf(record.leader) ?? '', fields };
}

export async function* readMarcJson(input: Input, options: ReadOptions): AsyncIterable<FoundRecord[]> {
  let place = 0;
  for await (const objects of (await objectsIn(input, options)).batches()) {
    yield objects.map(({ text }) => ({
      place: ++place,
      record: parse(text),
      original: () => `${text.replace(/[\r\n]\s*/g, '')}\n`,
    }));
  }
}
