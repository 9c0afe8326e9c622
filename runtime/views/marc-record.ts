/** A kept MARC record, for its title's page. */
import { RecordBuilder } from '../exchange/marc/build.js';
import { marcCopiesAmong } from '../exchange/marc/copies.js';
import { keptRecord } from '../exchange/marc/kept.js';
import { copyFinder, copyKindsOf } from '../records/copies.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { View } from '../storage/store.js';
import type { Row } from '../values/value.js';
import type { Sight } from './sight.js';
import type { ShownMarc } from './views.js';

/** Undefined for a caller who would learn from the record what they may not see. The function reads the view. */
export function marcReader(
  sight: Sight,
  kind: RecordKind,
): ((view: View, row: Row) => ShownMarc | undefined) | undefined {
  const { marcRecord } = kind;
  const copies = marcCopiesAmong(copyKindsOf(sight.schema, kind));
  const isPlaced = ({ descriptor }: Field): boolean => descriptor.marc !== undefined;
  const seesCopies =
    !copies || (sight.mayRead(copies.kind) && sight.seesAll(copies.kind, copies.fields.filter(isPlaced)));
  const seesSource =
    marcRecord && !marcRecord.descriptor.isHidden && sight.may('field', `${kind.name}.${marcRecord.name}`);
  if (!seesSource || !seesCopies || !sight.seesAll(kind, kind.columns)) return undefined;

  // With no index on the copies, they are shown as they were imported.
  const findCopies = copies && copyFinder(sight.schema, kind, copies);
  const builder = new RecordBuilder(kind, findCopies && copies);
  return (view, row) => {
    if (!keptRecord(String(row[marcRecord.slot]))) return undefined;
    const { leader, fields } = builder.build(row, findCopies?.(view, row));
    return {
      leader,
      fields: fields.map(({ tag, value, indicators, subfields }) => ({
        tag,
        value,
        indicators,
        subfields: subfields.map(([code, text]) => ({ code, value: text })),
      })),
    };
  };
}
