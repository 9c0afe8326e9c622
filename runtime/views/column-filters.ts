/** The filters of a table, as tests of a row. */
import { CarrelError } from '../errors.js';
import type { Field } from '../records/field.js';
import { orderingPart } from '../records/key-parts.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Scalar } from '../values/constraints.js';
import { readValue } from '../values/read.js';
import { Misfit, quoted, valuesOf, type Row } from '../values/value.js';
import { plainText } from '../values/write.js';
import { objectIn, searchIn, textIn } from './questions.js';
import type { RecordNamer } from './record-names.js';
import { wordsTest } from './search-passes.js';
import type { Sight } from './sight.js';
import type { ColumnFilter } from './table-views.js';

const mostFilters = 100;

export interface Filtering {
  /** The fields that must have one value, by which a key or an index may narrow the reading. */
  readonly fixed: ReadonlyMap<Field, Scalar>;
  /** It may read other records. Undefined where nothing is filtered. */
  readonly accepts?: (row: Row) => boolean;
}

/** A field that is not seen is answered just as one that is not there. */
export function fieldIn(sight: Sight, kind: RecordKind, name: unknown): Field {
  const wanted = textIn('A field', name);
  const field = sight.fieldsOf(kind).find((each) => each.name === wanted);
  if (field) return field;
  throw new CarrelError('input', `${kind.name} has no field ${quoted(wanted)}`);
}

/** Undefined where no record could have it. */
export function scalarIn(field: Field, text: string): Scalar | undefined {
  const value = readValue(field, field.type.repeated ? [text] : text);
  return value instanceof Misfit ? undefined : valuesOf(value)[0];
}

/** A bound need not be a value that the field could hold, so it is read by the type alone. */
function boundIn(field: Field, text: unknown): Scalar | undefined {
  if (text === undefined) return undefined;
  const value = readValue({ type: { ...field.type, repeated: false } }, textIn('A bound', text));
  if (value instanceof Misfit) throw new CarrelError('input', `${field.name}: ${value.reason}`);
  return value as Scalar | undefined;
}

function rangeTest(field: Field, filter: ColumnFilter): (row: Row) => boolean {
  const part = orderingPart(field.type, field.descriptor.filing);
  const [low, high] = [filter.low, filter.high].map((text) => boundIn(field, text));
  const isWithin = (value: Scalar): boolean =>
    (low === undefined || part(value) >= part(low)) && (high === undefined || part(value) <= part(high));
  return (row) => valuesOf(row[field.slot]).some(isWithin);
}

/** The words may be in the value, in its meaning, or in the name of the record that it refers to. */
function containsTest(namer: RecordNamer, kind: RecordKind, field: Field, words: string): (row: Row) => boolean {
  const hasWords = wordsTest(words);
  const reference = namer.sight.referencesFrom(kind).find((each) => each.field === field);
  const isHeaderKey = kind.header?.keys.at(-1) === field;
  return (row) => {
    const texts = valuesOf(row[field.slot]).map(
      (value) => `${plainText(field.type, value)} ${field.codes?.get(value as string) ?? ''}`,
    );
    if (reference) texts.push(namer.nameThrough(reference, row));
    const header = isHeaderKey ? namer.headerOf(kind, row) : undefined;
    if (kind.header && header) texts.push(namer.nameOf(kind.header, header.row));
    return hasWords(texts.join(' '));
  };
}

export function filteringOf(namer: RecordNamer, kind: RecordKind, filters: unknown = []): Filtering {
  if (!Array.isArray(filters) || filters.length > mostFilters) {
    throw new CarrelError('input', `filters must be a list of at most ${mostFilters}`);
  }
  const fixed = new Map<Field, Scalar>();
  const tests: ((row: Row) => boolean)[] = [];
  for (const asked of filters as ColumnFilter[]) {
    const filter = objectIn('A filter', asked);
    const field = fieldIn(namer.sight, kind, filter.field);
    if (filter.equal !== undefined) {
      const value = scalarIn(field, textIn('equal', filter.equal));
      if (value !== undefined) fixed.set(field, value);
      tests.push((row) => value !== undefined && valuesOf(row[field.slot]).includes(value));
    }
    if (filter.low !== undefined || filter.high !== undefined) tests.push(rangeTest(field, filter));
    const words = searchIn('contains', filter.contains);
    if (words !== '') tests.push(containsTest(namer, kind, field, words));
  }
  return { fixed, accepts: tests.length > 0 ? (row): boolean => tests.every((test) => test(row)) : undefined };
}
