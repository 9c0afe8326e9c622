/** What an export as MARC lacks that its user would expect to find there. */
import { copyKindsOf } from '../../records/copies.js';
import type { RecordKind } from '../../records/record-kind.js';
import type { Schema } from '../../records/schema.js';
import { isRequired } from '../format.js';
import { namesCopy } from '../grid/copies.js';
import { MarcCopies, marcCopiesAmong } from './copies.js';
import { placesOf } from './mapping.js';

function titleOmission(kind: RecordKind): string | undefined {
  const hasTitle = kind.columns.flatMap(placesOf).some(({ tag }) => tag === '245' || tag === '200');
  if (hasTitle || kind.marcRecord) return undefined;
  return `${kind.name}: the records have no title (245), which other systems need. Give the title's field \`marc "245a"\``;
}

function copiesOmission(schema: Schema, titles: RecordKind): string | undefined {
  const kinds = copyKindsOf(schema, titles);
  const written = marcCopiesAmong(kinds);
  const likely = written ?? kinds.find((copies) => copies.kind.own.some((field) => namesCopy(copies, field)));
  if (!likely) return undefined;
  const { kind, fields, position } = new MarcCopies(likely.kind, likely.link);
  const unplaced = fields.filter((field) => field !== position && placesOf(field).length === 0);
  if (!written) {
    const needed = unplaced.filter((field) => isRequired(field) || namesCopy(likely, field)).map(({ name }) => name);
    const advice = `Give ${needed.join(', ') || 'their fields'} a subfield each of one tag, as in \`marc "852p"\``;
    return `${kind.name}: these copies are left out, for want of places in MARC. ${advice}`;
  }
  if (unplaced.length === 0) return undefined;
  return `${kind.name}: left out, for want of a \`marc\` option: ${unplaced.map(({ name }) => name).join(', ')}`;
}

export function marcOmissions(schema: Schema, kind: RecordKind): string[] {
  return [titleOmission(kind), copiesOmission(schema, kind)].filter((omission) => omission !== undefined);
}
