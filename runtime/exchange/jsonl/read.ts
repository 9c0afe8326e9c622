/** JSON lines. An object's keys are its headings, and each object may have its own. */
import { quoted } from '../../values/value.js';
import { numberReadings } from '../cells/numbers.js';
import {
  BrokenCell,
  inputError,
  listed,
  NumberCell,
  type InputCell,
  type InputColumn,
  type RawRecord,
  type FormatReader,
} from '../format.js';
import { expectedHeadings, matchHeadings, type Matching } from '../grid/headings.js';
import { objectsIn, type Objects, type ObjectText } from './objects.js';

/** Parsing a number can lose something: the zero of 2.10, or a seventeenth digit. */
const mayLoseDigits = /[:,[]\s*-?(\d+[.eE]|\d{16})/;
const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** `spelt` is the same value from a parse in which numbers were kept as they were written. */
function cellOf(value: unknown, spelt: unknown, inList = false): InputCell {
  if (value === null || typeof value === 'string') return value ?? undefined;
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'number') {
    const written = String(spelt);
    if (!/e/i.test(written)) return new NumberCell(written);
    const readings = numberReadings(written);
    return readings?.point === undefined || readings.rounded ? written : new NumberCell(readings.point, written);
  }
  if (!Array.isArray(value) || inList)
    return new BrokenCell(`${inList ? 'a nested value' : 'an object'} is not one value`);
  return value.map((one, at) => cellOf(one, (spelt as unknown[])[at], true));
}

/** The keys and cells of one record, or why it has none. */
function parse(text: string): { keys: string[]; cells: InputCell[] } | string {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return `${quoted(text)} is not valid JSON`;
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return 'a record must be a JSON object, in { }';
  const spelt: unknown = mayLoseDigits.test(text)
    ? JSON.parse(text.replace(stringOrNumber, (token) => (token[0] === '"' ? token : `"${token}"`)))
    : value;
  const spellings = Object.values(spelt as object);
  return { keys: Object.keys(value), cells: Object.values(value).map((one, at) => cellOf(one, spellings[at])) };
}

type Arrange = (keys: string[], cells: InputCell[], place: number) => RawRecord;

async function* recordsOf(objects: Objects, arrange: Arrange): AsyncIterable<RawRecord[]> {
  const recordOf = ({ place, text }: ObjectText): RawRecord => {
    const parsed = parse(text);
    return typeof parsed === 'string' ? { place, cells: [], fault: parsed } : arrange(parsed.keys, parsed.cells, place);
  };
  for await (const batch of objects.batches()) yield batch.map(recordOf);
}

/** How many sets of keys, or unused keys, are remembered. */
const mostRemembered = 1000;

export const jsonReader: FormatReader = {
  async open(kind, input, options) {
    const objects = await objectsIn(input, options, true);
    const matchings = new Map<string, Matching>();
    const unused = new Set<string>();
    const supplied = new Set<number>();
    const arrange: Arrange = (keys, cells, place) => {
      const shape = keys.join('\0');
      let matching = matchings.get(shape);
      if (!matching) {
        matching = matchHeadings(kind, keys, true);
        if (matchings.size === 0 && keys.length > 0 && matching.unused.length === keys.length) {
          const cause = `no key names a field of ${kind.name}. It has ${listed(keys, 8)}`;
          throw inputError(input, `${objects.unit} ${place}`, `${cause}, and the fields are ${expectedHeadings(kind)}`);
        }
        matching.positions.forEach((own, slot) => own.length > 0 && supplied.add(slot));
        if (matchings.size < mostRemembered) matchings.set(shape, matching);
        if (unused.size < mostRemembered) for (const at of matching.unused) unused.add(keys[at]);
      }
      return {
        place,
        cells: matching.positions.map((own) => (own.length > 1 ? own.flatMap((at) => cells[at]) : cells[own[0]])),
      };
    };
    return {
      unit: objects.unit,
      async *records() {
        yield* recordsOf(objects, arrange);
        if (unused.size > 0) options.note?.(`keys left unused: ${listed([...unused], 120)}`);
      },
      supplies: ({ slot }) => supplied.has(slot),
      rejectsExtension: 'jsonl',
      async *rejects(places) {
        for await (const batch of objects.batches()) {
          const wanted = batch.filter(({ place }) => places.has(place));
          yield wanted.map(({ text }) => `${text.replace(/[\r\n]\s*/g, '')}\n`).join('');
        }
      },
    };
  },

  async explore(input, options) {
    const objects = await objectsIn(input, options, true);
    const columns: InputColumn[] = [];
    const positions = new Map<string, number>();
    const arrange: Arrange = (keys, given, place) => {
      const cells: InputCell[] = [];
      keys.forEach((heading, at) => {
        if (!positions.has(heading)) positions.set(heading, columns.push({ heading }) - 1);
        cells[positions.get(heading) as number] = given[at];
      });
      if (columns.length <= mostRemembered) return { place, cells };
      throw inputError(input, `${objects.unit} ${place}`, `there are over ${mostRemembered} different keys`);
    };
    return { unit: objects.unit, columns, records: () => recordsOf(objects, arrange) };
  },
};
