/** What the steps and expressions about bookings need to know of a schedule. */
import type { Expression } from '../../../runtime/tables/expressions.js';
import type { ValueType } from '../../../runtime/values/constraints.js';
import * as ast from '../../generated/ast.js';
import { whyNot } from '../../names/builtins.js';
import { partOf, recordName } from '../../names/outline.js';
import { recordOf } from '../../names/shapes.js';
import { nodesAround } from '../../names/uses.js';
import type { Body } from './body.js';
import { plain, types, type Plain } from './values.js';
import { scheduleOf } from '../files/schedules.js';
import { countsMinutes } from '../calendars/periods.js';

export function isByMinute({ compilation }: Body, file: ast.File): boolean {
  const field = scheduleOf(file)?.roles.find(({ role }) => role === 'from')?.field?.ref;
  return field !== undefined && compilation.descriptors.get(field)?.type.kind === 'datetime';
}

/** The type of a booking's start and end. */
export function timeTypeOf(body: Body, file: ast.File): ValueType {
  return isByMinute(body, file) ? types.datetime : types.date;
}

/** `free` answers for the way in which the file is booked: by chosen ranges, unless some step books a day of use. */
export function isBookedByRange(body: Body, file: ast.File): boolean {
  const steps = nodesAround(file).filter(ast.isReserve);
  const own = steps.filter((step) => recordOf(step)?.file === file);
  return isByMinute(body, file) || (own.length > 0 && own.every((step) => step.end !== undefined));
}

/** A schedule of dates would silently do without a calendar's minutes. */
export function warnOfMinutes(body: Body, file: ast.File, { calendar }: ast.CalendarChoice): void {
  const named = calendar?.ref;
  const hasMinutes = named?.clauses.filter(ast.isPeriod).some(countsMinutes);
  if (named && hasMinutes && !isByMinute(body, file))
    body.problems.report('minutes-unused', calendar, named.name, file.name);
}

/** `booking is at risk` */
export function lowerAtRisk(body: Body, node: ast.Expression): Plain | undefined {
  // A report has no name for its own record, so one of the detail's keys stands for it.
  const named = ast.isName(node) ? node.target.ref : undefined;
  const isOwnKey = ast.isField(named) && named.key && partOf(named) === 'detail' && body.report?.seesRecord;
  const record = isOwnKey ? body.report?.record : body.record(node);
  if (!record) return undefined;
  const { file, detail } = record;
  if (!scheduleOf(file)) return body.problems.report('no-schedule', node, file.name);
  if (!detail) return body.mismatch(node, `a record of ${recordName({ file, detail: true })}`, record);
  if (!scheduleOf(file)?.roles.some(({ role }) => role === 'out'))
    return body.problems.report('missing-role', node, ['out']);
  return plain({ op: 'atRisk', file: file.number, record: record.value }, types.flag);
}

/** `whyNot` and `fullyBooked` */
export function lowerReserveResult(name: ast.Builtin): Plain {
  const value: Expression = { op: name === whyNot ? 'whyNot' : 'fullyBooked' };
  return plain(value, name === whyNot ? types.text : types.flag);
}
