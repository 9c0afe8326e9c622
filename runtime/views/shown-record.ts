import type { FoundRecord } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { printedText } from '../sorting/filing/filing.js';
import type { Scalar } from '../values/constraints.js';
import type { AnswerRow } from '../transactions/answers.js';
import { isHidden } from '../transactions/output.js';
import type { Row } from '../values/value.js';
import { jsonValue, plainText, shownText } from '../values/write.js';
import { labelFrom } from './labels.js';
import { idOf } from './record-ids.js';
import type { ShownRecord } from './views.js';

const valuesInLabel = 3;
const labelLength = 200;

export function visibleFields(kind: RecordKind): Field[] {
  return kind.columns.filter((field) => !isHidden(field));
}

/** The fields that tell a record from its fellows: not its keys, and not those left empty or at their default. */
function tellingFields(kind: RecordKind, row: Row): Field[] {
  return visibleFields(kind).filter(
    ({ isKey, slot, descriptor }) => !isKey && row[slot] !== undefined && row[slot] !== descriptor.default,
  );
}

function shown(field: Field, row: Row): string {
  return printedText(field.descriptor.filing, shownText(field, row[field.slot])).slice(0, labelLength);
}

/** The fields of `known by`, in its order. It names headers only. */
function knownByFields(kind: RecordKind): Field[] {
  const numbers = kind.header ? [] : (kind.file.knownBy ?? []);
  return numbers.flatMap((number) => kind.columns.find((field) => field.number === number) ?? []);
}

/**
 * Of these fields of a header, the text that a person would know it by: the first in `known by`, or else its title or
 * name, or else its first text.
 */
export function namingField(kind: RecordKind, fields = visibleFields(kind)): Field | undefined {
  const texts = kind.header ? [] : fields.filter(({ isKey, type }) => !isKey && type.kind === 'text');
  return (
    knownByFields(kind).find((field) => texts.includes(field)) ??
    texts.find(({ descriptor }) => descriptor.filing?.rule === 'title') ??
    texts.find(({ name }) => /^(title|name)s?$/i.test(name)) ??
    texts.find(({ name }) => /(title|name)$/i.test(name)) ??
    texts.at(0)
  );
}

export function nameOf(kind: RecordKind, row: Row): string | undefined {
  const stated = knownByFields(kind).filter(({ slot }) => row[slot] !== undefined);
  if (stated.length > 0)
    return stated
      .map((field) => shown(field, row))
      .join(' · ')
      .slice(0, labelLength);
  const name = namingField(kind, tellingFields(kind, row));
  return name && shown(name, row);
}

function labelOf(kind: RecordKind, row: Row): string {
  const values = (): string[] =>
    tellingFields(kind, row)
      .slice(0, valuesInLabel)
      .map((field) => `${field.descriptor.label ?? labelFrom(field.name)} ${shown(field, row)}`);
  return nameOf(kind, row) ?? values().join(', ').slice(0, labelLength);
}

export function shownRecord(kind: RecordKind, { key, row }: FoundRecord): ShownRecord {
  const values: AnswerRow = Object.fromEntries(
    visibleFields(kind).flatMap(({ name, type, slot }) => {
      const value = row[slot];
      return value === undefined ? [] : [[name, jsonValue(type, value)]];
    }),
  );
  const keys = kind.keys.some(isHidden) ? [] : kind.keys.map(({ type, slot }) => plainText(type, row[slot] as Scalar));
  return { id: idOf(kind, key), keys, label: labelOf(kind, row), values };
}
