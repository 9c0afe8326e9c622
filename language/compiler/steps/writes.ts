/** The steps that write: `add`, `reserve`, `change`, `clear` and `delete`. */
import type { Assignment, Attempt, Step } from '../../../runtime/tables/transactions.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { firstWord, type SourcePlace } from '../../diagnostics/problems.js';
import { isByMinute, timeTypeOf, warnOfMinutes } from '../expressions/bookings.js';
import type { Body } from '../expressions/body.js';
import { stored } from '../expressions/conversions.js';
import { warnIfHidden } from '../expressions/hidden-values.js';
import { memberOf } from '../expressions/names.js';
import { bookable, daysOf, lowerCalendarChoice, recordsAt } from '../expressions/selections.js';
import { constant, headerOf, tableName, types, type RecordValue } from '../expressions/values.js';
import * as ast from '../../generated/ast.js';
import { scheduleOf } from '../files/schedules.js';
import { fieldsOf, impliedName, partOf, recordName, type RecordDeclaration } from '../../names/outline.js';

type WritingNode = ast.Add | ast.Reserve | ast.Change;

/** The name in `name = value`, or the one that the value implies, with its place. */
export function labelOf(
  body: Body,
  stated: { name: string; place: SourcePlace } | undefined,
  value: ast.Expression,
): { name: string; place: SourcePlace } | undefined {
  const name = impliedName(value);
  if (stated || name === undefined) return stated ?? body.problems.report('needs-name', value);
  return { name, place: ast.isMember(value) ? value.member : value };
}

function ownFields({ file, detail }: RecordDeclaration): ast.Field[] {
  return fieldsOf(file).filter((field) => partOf(field) === (detail ? 'detail' : 'header'));
}

/** Why a write cannot give this field a value. */
export function objection(node: WritingNode, record: RecordDeclaration, field: ast.Field): string | undefined {
  if (partOf(field) === 'io') return 'it is in io, so it is not stored';
  if (partOf(field) !== (record.detail ? 'detail' : 'header'))
    return `it is in the ${partOf(field)}, not in this record`;
  if (ast.isChange(node) && field.key) return 'a key cannot change';
  const role = ast.isReserve(node) ? roleOf(record.file, field) : undefined;
  return role && !['copy', 'out', 'pinned'].includes(role) ? "'reserve' fills it in" : undefined;
}

export function roleOf(file: ast.File, field: ast.Field): string | undefined {
  return scheduleOf(file)?.roles.find((role) => role.field?.ref === field)?.role;
}

function lowerAssignments(body: Body, node: WritingNode, record: RecordDeclaration): Assignment[] {
  const { problems, descriptors, doubtful } = body.compilation;
  const given = new Set<ast.Field>();
  const values = node.values.flatMap(({ field: reference, value: valueNode }) => {
    const label = labelOf(body, reference && { name: reference.$refText, place: reference }, valueNode);
    if (!label) return [];
    const { name, place } = label;
    const field = fieldsOf(record.file).find((one) => one.name === name);
    if (!field) {
      // A name that is no value either is one mistake, and the value's message has the better suggestion.
      const known = (): string[] => ownFields(record).map((one) => one.name);
      if (reference || body.lower(valueNode)) problems.unknown(place, name, { owner: recordName(record) }, known);
      return [];
    }
    const reason = objection(node, record, field);
    if (reason) return problems.report('wrong-field', place, name, reason) ?? [];
    if (given.has(field)) return problems.report('stated-twice', place, quoted(name)) ?? [];
    given.add(field);
    const descriptor = descriptors.get(field);
    const value = descriptor && stored(body, valueNode, descriptor);
    if (descriptor && !descriptor.isHidden)
      warnIfHidden(body.compilation, valueNode, `${quoted(name)}, which is not hidden`);
    return value ? [{ field: descriptor.number, value }] : [];
  });

  if (ast.isChange(node) || given.size < node.values.length || doubtful.has(record.file)) return values;
  const missing = ownFields(record)
    .filter((field) => !given.has(field) && !descriptors.get(field)!.mayBeLeftOut)
    .filter((field) => !(ast.isReserve(node) && roleOf(record.file, field)))
    .map(({ name }) => name);
  if (missing.length > 0)
    problems.report('missing-fields', firstWord(node), `record of ${recordName(record)}`, missing);
  return values;
}

interface LoweredAttempt {
  readonly attempt: Attempt;
  readonly gives: RecordValue;
}

/** The step that makes the record gives it a slot, so this has no expression of its own. */
function newRecord({ file, detail }: RecordDeclaration, mayBeMissing: boolean): RecordValue {
  return { category: 'record', file, detail, value: constant(0), mayBeMissing };
}

export function lowerAdd(body: Body, node: ast.Add): LoweredAttempt | undefined {
  const records = recordsAt(body, node.source);
  if (!records) return undefined;
  const values = lowerAssignments(body, node, records);
  return {
    attempt: { kind: 'add', record: tableName(records), header: records.header, replace: node.replace, values },
    gives: newRecord(records, false),
  };
}

export function lowerReserve(body: Body, node: ast.Reserve): LoweredAttempt | undefined {
  const header = bookable(body, node.header);
  const booking = header && { file: header.file, detail: true };
  const values = booking && lowerAssignments(body, node, booking);
  if (!header) return undefined;
  if (!node.end && isByMinute(body, header.file))
    return body.problems.report('needs-range', node.wanted, header.file.name);
  const type = timeTypeOf(body, header.file);
  const wanted = body.ofType(node.wanted, type);
  const end = node.end && body.ofType(node.end, type);
  warnOfMinutes(body, header.file, node.calendar);
  const alternate = node.alternate && body.ofType(node.alternate, types.date);
  const within = daysOf(body, node.within);
  const calendar = lowerCalendarChoice(body, node.calendar);
  if (!booking || !values || !wanted || !calendar) return undefined;
  const file = header.file.number;
  return {
    attempt: { kind: 'reserve', file, header: header.value, values, wanted, end, alternate, within, calendar },
    gives: newRecord(booking, true),
  };
}

export function lowerChange(body: Body, node: ast.Change): Step | undefined {
  const record = body.record(node.target);
  if (!record) return undefined;
  const values = lowerAssignments(body, node, record);
  const clear = node.exactly ? values.map(({ field }) => field) : [];
  return { step: 'change', record: tableName(record), target: record.value, values, clear };
}

export function lowerClear(body: Body, { target }: ast.Clear): Step | undefined {
  const { problems, descriptors, doubtful } = body.compilation;
  if (!ast.isMember(target)) return problems.report('wrong-arguments', target, 'clear', 'a field, as in item.authors');
  const record = body.record(target.receiver);
  const field = record && memberOf(body, target, record);
  if (!record || !field || doubtful.has(record.file)) return undefined;
  const descriptor = ast.isField(field) ? descriptors.get(field) : undefined;
  if (!ast.isField(field) || !descriptor || (descriptor.presenceBit === undefined && !descriptor.type.repeated)) {
    const reason = 'only an optional or repeated field can be cleared';
    return problems.report('wrong-field', target.member, target.member.$refText, reason);
  }
  const detail = partOf(field) === 'detail';
  const holder = detail ? record.value : headerOf(record);
  const name = { file: record.file.number, detail };
  return { step: 'change', record: name, target: holder, values: [], clear: [descriptor.number] };
}

export function lowerDelete(body: Body, node: ast.Delete): Step | undefined {
  const record = body.record(node.target);
  return record && { step: 'delete', record: tableName(record), target: record.value };
}
