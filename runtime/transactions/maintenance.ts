/** The five transactions that every kind of record has without declaring them. */
import type { Evaluator } from '../evaluation/expressions.js';
import { newFrame, Refused, type FoundRecord } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Expression } from '../tables/expressions.js';
import type { MapEntry } from '../tables/transactions.js';
import { valuesOf, type Row, type Value } from '../values/value.js';
import { jsonValue } from '../values/write.js';
import { Invalid } from './inputs.js';
import { isHidden, type OutputColumn } from './output.js';
import type { Procedure, Execution } from './procedure.js';

/** A hidden field is never compared, since that would be a way to guess it. */
function isAsExpected(field: Field, row: Row, expected: Readonly<Record<string, unknown>>): boolean {
  if (isHidden(field) || !Object.hasOwn(expected, field.name)) return true;
  const value = row[field.slot];
  const stored = value === undefined ? null : jsonValue(field.type, value);
  return JSON.stringify(stored) === JSON.stringify(expected[field.name]);
}

export function maintenanceOf(evaluator: Evaluator, kind: RecordKind): Procedure[] {
  const file = kind.file.number;
  const isInternal = (field: Field): boolean => field.descriptor.isInternal;
  const ofHeader = (field: Field): boolean => kind.header !== undefined && !field.inDetail;
  const data = kind.columns.filter((field) => !field.isKey && !isInternal(field));

  function procedure(
    verb: string,
    doc: string,
    inputs: readonly Field[],
    isOptional: (field: Field) => boolean,
    act: (run: Execution, given: Row) => void,
  ): Procedure {
    const entries = inputs.map((field, at): MapEntry => {
      const { group } = field.descriptor;
      return {
        field: field.number,
        optional: isOptional(field),
        subfield: group !== undefined && group === inputs[at - 1]?.descriptor.group,
      };
    });
    const run = (run: Execution): undefined => {
      const given = kind.blank();
      for (let at = 0; at < inputs.length; at++) given[inputs[at].slot] = run.slots[at] as Value;
      act(run, given);
    };
    return {
      name: `${kind.name}.${verb}`,
      doc,
      file,
      given: [],
      maps: [{ entries }],
      inputs,
      slots: inputs.length,
      run,
    };
  }

  function outputOf(fields: readonly Field[]): (run: Execution, row: Row) => void {
    const sent = fields.filter((field) => !isHidden(field));
    const columns = sent.map((field): OutputColumn => ({
      name: field.name,
      type: field.type,
      descriptor: field.descriptor,
      show: evaluator.shower({ type: field.type, field: { file, field: field.number } }),
    }));
    return (run, row) =>
      run.output.add(
        columns,
        sent.map(({ slot }) => row[slot]),
      );
  }
  const outputKeys = outputOf(kind.keys);
  const outputRecord = outputOf(kind.columns);

  function found(run: Execution, given: Row): FoundRecord {
    const foundRecord = run.records.find(kind, kind.keyOf(given));
    if (!foundRecord) throw new Refused(`There is no ${kind.describe(given)}`);
    return foundRecord;
  }

  function change(run: Execution, given: Row): void {
    const cleared = data.filter(({ name }) => run.request.inputs[name] === null);
    const needed = cleared.find((field) => !field.mayBeAbsent);
    if (needed) throw new Invalid(needed.name, `${needed.name}: a value is needed, so it cannot be removed`);
    const foundRecord = found(run, given);
    const { expected } = run.request;
    const overtaken = expected && data.find((field) => !isAsExpected(field, foundRecord.row, expected));
    if (overtaken) throw new Refused(`Someone else has changed ${overtaken.name} meanwhile`);
    run.records.change(kind, foundRecord, (row) => {
      for (const { slot } of data) row[slot] = given[slot] ?? row[slot];
      for (const { slot } of cleared) row[slot] = undefined;
    });
  }

  function list(run: Execution, given: Row): void {
    const where = kind.fields
      .flatMap((field) =>
        valuesOf(given[field.slot]).map((value): Expression => ({
          op: 'compare',
          operator: '=',
          left: { op: 'field', record: { op: 'variable', slot: 0 }, file, field: field.number },
          right: { op: 'value', value },
        })),
      )
      .reduce((left, right) => ({ op: 'and', left, right }), { op: 'value', value: true });
    const select = evaluator.query({
      source: { kind: 'file', file, detail: kind.header !== undefined },
      slot: 0,
      where,
      order: [],
    });
    const frame = newFrame(run.records, run.today, 1, run.now);
    select(frame, () => outputRecord(run, (frame.slots[0] as FoundRecord).row));
  }

  return [
    procedure(
      'add',
      'Adds a record, and answers with its keys.',
      kind.columns.filter((field) => ofHeader(field) || !isInternal(field)),
      (field) => !ofHeader(field) && field.descriptor.mayBeLeftOut,
      (run, given) => outputKeys(run, run.records.add(kind, given).row),
    ),
    procedure(
      'change',
      'Changes the fields that are given. In JSON, null removes a value.',
      [...kind.keys, ...data],
      (field) => !field.isKey,
      change,
    ),
    procedure(
      'delete',
      'Deletes a record.',
      kind.keys,
      () => false,
      (run, given) => run.records.delete(kind, found(run, given)),
    ),
    procedure(
      'show',
      'Shows one record.',
      kind.keys,
      () => false,
      (run, given) => outputRecord(run, found(run, given).row),
    ),
    procedure(
      'list',
      'Lists the records that have the values given.',
      [...kind.keys, ...data.filter((field) => !isHidden(field))],
      () => true,
      list,
    ),
  ];
}
