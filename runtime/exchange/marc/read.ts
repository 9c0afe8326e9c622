/** MARC records as cells, by each field's `marc` option. Values keep the punctuation that the cataloguer gave them. */
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import {
  inputError,
  isRequired,
  type InputCell,
  type InputColumn,
  type RawRecord,
  type FormatReader,
} from '../format.js';
import { looseHeading } from '../grid/headings.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { readIso2709 } from './iso2709.js';
import { carriedValues, marcPlace, placeOfField, valuesAt, type MarcPlace } from './places.js';
import type { FoundRecord, MarcRecord } from './record.js';
import { usualFields } from './usual-fields.js';

/** One way of writing records down. */
interface MarcSyntax {
  readonly extension: string;
  /** What goes before and after the records. */
  readonly frame?: readonly [string, string];
  records(): AsyncIterable<FoundRecord[]>;
}

async function* rawRecords(form: MarcSyntax, cellsOf: (record: MarcRecord) => InputCell[]): AsyncIterable<RawRecord[]> {
  for await (const found of form.records()) {
    yield found.map(({ place, record }) =>
      typeof record === 'string' ? { place, cells: [], fault: record } : { place, cells: cellsOf(record) },
    );
  }
}

/** A year such as `[c1998].` is the number 1998. */
function withoutPunctuation({ type }: Field, value: string): string {
  return type.kind === 'number' ? value.replace(/^\s*\[?[c©℗]?(\d+)\]?[.,]?\s*$/, '$1') : value;
}

/** `seen` gathers the names of the fields that come in field 887. */
function cellReader(
  kind: RecordKind,
  input: Input,
  options: ReadOptions,
  seen: Set<string>,
): (record: MarcRecord) => InputCell[] {
  const places = kind.fields.map(placeOfField);
  const unplaced = kind.columns.find((field) => isRequired(field) && !places[field.slot]);
  const names = new Set(kind.fields.map(({ name }) => name));
  let isFirst = true;
  return (record) => {
    const carried = carriedValues(record);
    if (isFirst && unplaced && !carried.has(unplaced.name)) {
      const advice = 'Say where it is, as in `marc "001"` or `marc "245a"`, or give it a default or `auto`';
      throw inputError(input, undefined, `${kind.name} needs ${unplaced.name}, which has no place in MARC. ${advice}`);
    }
    isFirst = false;
    for (const name of carried.keys()) {
      if (names.has(name)) seen.add(name);
      else options.note?.(`${name}, in field 887, is left unused`);
    }
    return kind.fields.map((field) => {
      const place = places[field.slot];
      const values = carried.get(field.name) ?? (place ? valuesAt(record, place) : []);
      if (field.type.repeated) return values.map((value) => withoutPunctuation(field, value));
      if (values.length > 1) {
        const { marc = '887' } = field.descriptor;
        options.note?.(`some records have several ${marc}. ${field.name} takes the first; \`repeated\` would keep all`);
      }
      return values.length > 0 ? withoutPunctuation(field, values[0]) : undefined;
    });
  };
}

function marcReader(formOf: (input: Input, options: ReadOptions) => Promise<MarcSyntax>): FormatReader {
  return {
    async open(kind, input, options) {
      const form = await formOf(input, options);
      const carried = new Set<string>();
      const cellsOf = cellReader(kind, input, options, carried);
      // An export always writes 001, and 887 has notes of its own.
      const usedTags = new Set(['001', '887', ...kind.fields.map((field) => placeOfField(field)?.tag)]);
      return {
        unit: 'record',
        async *records() {
          const tags = new Set<string>();
          yield* rawRecords(form, (record) => {
            for (const { tag } of record.fields) tags.add(tag);
            return cellsOf(record);
          });
          const unused = [...tags].filter((tag) => !usedTags.has(tag)).sort();
          if (unused.length > 0) options.note?.(`MARC fields left unused: ${unused.join(', ')}`);
        },
        supplies: (field) => placeOfField(field) !== undefined || carried.has(field.name),
        rejectsExtension: form.extension,
        async *rejects(places) {
          if (form.frame) yield form.frame[0];
          for await (const found of form.records()) {
            yield* found.filter(({ place }) => places.has(place)).map((one) => one.original());
          }
          if (form.frame) yield form.frame[1];
        },
      };
    },

    async explore(input, options) {
      const form = await formOf(input, options);
      const columns: InputColumn[] = [...usualFields];
      const places = usualFields.map(({ marc }) => marcPlace(marc) as MarcPlace);
      const known = new Set(columns.map(({ heading }) => looseHeading(heading)));
      const cellsOf = (record: MarcRecord): InputCell[] => {
        const carried = carriedValues(record);
        for (const heading of carried.keys()) {
          if (!known.has(looseHeading(heading))) columns.push({ heading });
          known.add(looseHeading(heading));
        }
        return columns.map(({ heading }, at) => {
          const values = carried.get(heading) ?? (at < places.length ? valuesAt(record, places[at]) : []);
          return values.length > 1 ? values : values[0];
        });
      };
      return { unit: 'record', columns, records: () => rawRecords(form, cellsOf) };
    },
  };
}

export const iso2709Reader = marcReader(async (input, options) => ({
  extension: 'mrc',
  records: () => readIso2709(input, options),
}));

export const marcXmlReader = marcReader(async (input, options) => {
  const { collectionEnd, collectionStart, readMarcXml } = await import('./xml.js');
  return { extension: 'xml', frame: [collectionStart, collectionEnd], records: () => readMarcXml(input, options) };
});

export const marcJsonReader = marcReader(async (input, options) => {
  const { readMarcJson } = await import('./json.js');
  return { extension: 'marcjson', records: () => readMarcJson(input, options) };
});

export const mrkReader = marcReader(async (input, options) => {
  const { readMrk } = await import('./mrk.js');
  return { extension: 'mrk', records: () => readMrk(input, options) };
});
