/** The steps that give a record: `add` and `reserve`. */
import type { Evaluator } from '../evaluation/expressions.js';
import { Refused, type Frame, type Operand } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Expression } from '../tables/expressions.js';
import type { Assignment, Attempt } from '../tables/transactions.js';
import { cleanText } from '../values/read.js';
import { valuesOf, type Row, type Value } from '../values/value.js';
import { plainText } from '../values/write.js';
import type { Execution } from './procedure.js';
import { compileReserve } from './reserve.js';

/** Text that a step has made is kept like any other: trimmed, in NFC, and absent if empty. */
function kept(value: Value): Value {
  return typeof value === 'string' ? cleanText(value) || undefined : value;
}

/** A value that has more places than its field is refused here, where the field can be named. */
function compileValue(
  evaluator: Evaluator,
  kind: RecordKind,
  field: Field,
  value: Expression,
): (frame: Frame) => Value {
  if (value.op !== 'scale' || !value.exact || value.by >= 0 || field.type.repeated) return evaluator.expression(value);
  const finer = evaluator.expression(value.value);
  const factor = 10 ** -value.by;
  const places = field.type.places ?? 0;
  return (frame) => {
    const found = finer(frame) as number | undefined;
    if (found === undefined) return undefined;
    if (found % factor === 0) return found / factor;
    const shown = plainText({ kind: 'decimal', places: places - value.by }, found);
    throw new Refused(`${kind.name}.${field.name}: ${shown} has more decimal places than the field holds. Use round`);
  };
}

/** Sets the fields that have a value, and leaves the rest. */
export function compileAssignments(
  evaluator: Evaluator,
  kind: RecordKind,
  assignments: readonly Assignment[],
): (frame: Frame, row: Row) => void {
  const compiled = assignments.map(({ field: number, value }) => {
    const field = evaluator.schema.field(kind.file.number, number);
    return { field, value: compileValue(evaluator, kind, field, value) };
  });
  return (frame, row) => {
    for (const { field, value } of compiled) {
      if (field.type.repeated) {
        const values = valuesOf(value(frame)).flatMap((one) => kept(one) ?? []);
        if (values.length > 0) row[field.slot] = values;
      } else {
        row[field.slot] = kept(value(frame)) ?? row[field.slot];
      }
    }
  };
}

function detailOf(kind: RecordKind, header: Row): Row {
  const row = kind.blank();
  for (const { slot } of kind.header?.keys ?? []) row[slot] = header[slot];
  return row;
}

export function compileAttempt(evaluator: Evaluator, attempt: Attempt): (run: Execution) => Operand {
  if (attempt.kind === 'value') return evaluator.expression<Operand>(attempt.value);
  if (attempt.kind === 'reserve') {
    const details = evaluator.schema.kind({ file: attempt.file, detail: true });
    const assignOwn = compileAssignments(evaluator, details, attempt.values);
    return compileReserve(evaluator, attempt, (frame, header) => {
      const row = detailOf(details, header);
      assignOwn(frame, row);
      return row;
    });
  }
  const kind = evaluator.schema.kind(attempt.record);
  const header = attempt.header && evaluator.record(attempt.header);
  const assign = compileAssignments(evaluator, kind, attempt.values);
  return (run) => {
    const row = header ? detailOf(kind, header(run).row) : kind.blank();
    assign(run, row);
    return run.records.add(kind, row, { replace: attempt.replace });
  };
}
