import type { Held } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { printedText } from '../sorting/filing/filing.js';
import type { Scalar } from '../tables/descriptors.js';
import type { AnswerRow } from '../transactions/answers.js';
import { isHidden } from '../transactions/output.js';
import type { Row } from '../values/value.js';
import { jsonValue, plainText, shownText } from '../values/write.js';
import { idOf } from './record-ids.js';
import type { ShownRecord } from './views.js';

const valuesInLabel = 3;
const labelLength = 200;

export function visibleFields(kind: RecordKind): Field[] {
  return kind.columns.filter((field) => !isHidden(field));
}

export function labelOf(kind: RecordKind, row: Row): string {
  const data = visibleFields(kind).filter((field) => !field.isKey && row[field.slot] !== undefined);
  const shown = (field: Field): string => printedText(field.descriptor.filing, shownText(field, row[field.slot]));
  const texts = kind.header ? [] : data.filter((field) => field.type.kind === 'text');
  const name = texts.find((field) => field.descriptor.filing?.rule === 'title') ?? texts[0];
  const label = name ? [shown(name)] : data.slice(0, valuesInLabel).map((field) => `${field.name} ${shown(field)}`);
  return label.join(', ').slice(0, labelLength);
}

export function shownRecord(kind: RecordKind, { key, row }: Held): ShownRecord {
  const values: AnswerRow = Object.fromEntries(
    visibleFields(kind).flatMap(({ name, type, slot }) => {
      const value = row[slot];
      return value === undefined ? [] : [[name, jsonValue(type, value)]];
    }),
  );
  const keys = kind.keys.some(isHidden) ? [] : kind.keys.map(({ type, slot }) => plainText(type, row[slot] as Scalar));
  return { id: idOf(kind, key), keys, label: labelOf(kind, row), values };
}
