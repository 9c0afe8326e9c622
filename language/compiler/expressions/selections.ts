/** Finding records by key, and choosing among them. */
import { limits } from '../../../runtime/limits.js';
import type { CalendarChoice, Expression, Query, SortKey, Source } from '../../../runtime/tables/expressions.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { isBookedByRange, timeTypeOf, warnOfMinutes } from './bookings.js';
import { lowerCalendarNumber, lowerOpenDays } from './calendar-questions.js';
import { complete } from '../compilation.js';
import { scheduleOf } from '../files/schedules.js';
import { filingOf } from '../files/types.js';
import { keysOf, recordName, type RecordDeclaration } from '../../names/outline.js';
import { presentWhen, type Body } from './body.js';
import { sought } from './conversions.js';
import { checkServed } from './index-advice.js';
import { matches } from './matches.js';
import { lowerInterval } from './ranges.js';
import { isGuaranteed } from './references.js';
import { constant, headerOf, tableName, types } from './values.js';
import type { Plain, RecordValue, Single } from './values.js';

/** A file's headers, all its details or, with `header`, the details of one record. */
interface RecordSource extends RecordDeclaration {
  readonly header?: Expression;
}

/** What a path after `find`, `add` or `in` ranges over. */
function sourceOf(body: Body, node: ast.Expression): RecordSource | Single | undefined {
  const { problems, report } = body;
  if (ast.isName(node)) {
    const target = problems.resolve(node.target, ast.isSelection(node.$container) ? 'file or list' : 'file');
    if (ast.isFile(target)) return { file: target, detail: false };
    if (!ast.isSection(target)) return target && body.single(node);
    if (!report?.seesRecord) return problems.report('no-record-here', node, node.target.$refText);
    return { file: target.$container, detail: true, header: headerOf(report.record) };
  }
  if (!ast.isMember(node)) return undefined;
  const { receiver, member } = node;
  const file = ast.isName(receiver) ? receiver.target.ref : undefined;
  if (ast.isFile(file)) return problems.resolve(member, `detail of ${file.name}`) && { file, detail: true };
  if (!ast.isSection(member.ref)) return body.single(node);
  const record = body.record(receiver);
  return record && { file: record.file, detail: true, header: headerOf(record) };
}

/** The records that `find` or `add` works on. Details are reached through their header. */
export function recordsAt(body: Body, node: ast.Expression): RecordSource | undefined {
  const source = sourceOf(body, node);
  if (source && 'category' in source) return body.mismatch(node, "a file or a record's details", source);
  if (!source?.detail || source.header) return source;
  const throughHeader = `item.${recordName(source).split('.')[1]}`;
  const advice = ast.isFind(node.$container)
    ? `Write find ${throughHeader}[…], or to search them all: find first x in ${recordName(source)} where …`
    : `Find the ${source.file.name} record first, and then write: add ${throughHeader} { … }`;
  return body.problems.report('wrong-type', node, 'the details of one record', 'those of the whole file', advice);
}

export function lowerFind(body: Body, node: ast.Find): RecordValue | undefined {
  const { descriptors, doubtful } = body.compilation;
  const records = recordsAt(body, node.source);
  if (!records) return undefined;
  const { file, detail, header } = records;
  const fields = keysOf(file, detail ? 'detail' : 'header');
  if (fields.length !== node.keys.length && !doubtful.has(file)) {
    const names = fields.map(({ name }) => name);
    return body.problems.report('wrong-keys', node, recordName(records), names);
  }
  const keys = complete(
    node.keys.map((key, index) => {
      const type = descriptors.get(fields[index])?.type;
      return type && sought(body, key, type);
    }),
  );
  const value: Expression = { op: 'find', file: file.number, header, keys: keys ?? [] };
  return { category: 'record', file, detail, value, mayBeMissing: !isGuaranteed(body.compilation, value) };
}

/** The query, and what each of its candidates is. */
export function lowerSelection(body: Body, node: ast.Selection): { query: Query; each: Single } | undefined {
  const chosen = candidatesOf(body, node);
  const slot = body.bind(node, chosen?.each);
  const where = node.where && body.condition(node.where);
  const known = node.where ? presentWhen(node.where, true) : [];
  const order = body.assuming(known, () => lowerOrderBy(body, node.order));
  const limit = node.limit && body.ofType(node.limit, types.number);
  if (limit?.op === 'value') body.problems.within(Number(limit.value), 0, 999_999_999, node.limit!, 'A limit');
  const each = body.names.get(node) as Single | undefined;
  if (!chosen || !each) return undefined;
  const query = { source: chosen.source, slot, where, order, limit };
  // A part that has a mistake is missing from the query, which would then be judged wrongly.
  const isWhole = !node.where === !where && !node.limit === !limit && order.length >= (node.order?.keys.length ?? 0);
  const asRun = ast.isPick(node.$container) ? { ...query, limit: constant(1) } : query;
  if (isWhole) checkServed(body.compilation, node, asRun, [slot]);
  return { query, each };
}

interface Candidates {
  readonly source: Source;
  readonly each: Single;
}

/** `bind` puts the slot in place of this. */
const unbound = constant(0);

function candidatesOf(body: Body, node: ast.Selection): Candidates | undefined {
  if (node.openDays) return lowerOpenDays(body, node.openDays);
  if (node.interval) return lowerInterval(body, node.interval);
  return node.free ? freeRanges(body, node.free) : matches(body, node, candidates(body, node.source!));
}

function candidates(body: Body, node: ast.Expression): Candidates | undefined {
  const found = sourceOf(body, node);
  if (!found) return undefined;
  if (!('category' in found)) {
    const { file, detail, header } = found;
    const source: Source = header
      ? { kind: 'details', file: file.number, header }
      : { kind: 'file', ...tableName(found) };
    return { source, each: { category: 'record', file, detail, value: unbound, mayBeMissing: false } };
  }
  if (found.category !== 'plain' || !found.type.repeated) {
    return body.mismatch(node, "a file, a record's details or a repeated field", found);
  }
  const each: Plain = { ...found, type: { ...found.type, repeated: undefined } };
  return { source: { kind: 'values', list: found.value }, each };
}

function freeRanges(body: Body, node: ast.Free): Candidates | undefined {
  const record = bookable(body, node.header);
  if (!record) return undefined;
  const { file, value: header } = record;
  const type = timeTypeOf(body, file);
  const first = body.ofType(node.first, type);
  const last = body.ofType(node.last, type);
  const calendar = lowerCalendarChoice(body, node.calendar);
  warnOfMinutes(body, file, node.calendar);
  if (!first || !last || !calendar) return undefined;
  const chosenRanges = isBookedByRange(body, file) || undefined;
  const source: Source = { kind: 'free', file: file.number, header, first, last, calendar, chosenRanges };
  return { source, each: { category: 'range', type, value: unbound, mayBeMissing: false } };
}

/** A header of a file that has a schedule. */
export function bookable(body: Body, node: ast.Expression): RecordValue | undefined {
  const record = body.record(node);
  if (!record) return undefined;
  if (!scheduleOf(record.file)) return body.problems.report('no-schedule', node, record.file.name);
  return record.detail ? body.mismatch(node, `a record of ${record.file.name}`, record) : record;
}

export function lowerCalendarChoice(body: Body, node: ast.CalendarChoice): CalendarChoice | undefined {
  const { problems } = body;
  const number = lowerCalendarNumber(body, node);
  const [extraLead, extraTurnaround] = ['lead', 'turnaround'].map((word) => {
    const stated = node.extras.filter((extra) => extra.word === word);
    return daysOf(body, problems.single(stated, quoted(`extra ${word}`))?.days);
  });
  return number && { number, extraLead, extraTurnaround };
}

export function daysOf(body: Body, node: ast.Expression | undefined): Expression | undefined {
  const days = node && body.ofType(node, types.number);
  if (days?.op === 'value') body.problems.within(Number(days.value), 0, limits.withinDays, node!, 'The days');
  return days;
}

export function lowerOrderBy(body: Body, node: ast.OrderBy | undefined): SortKey[] {
  const { problems, compilation } = body;
  return (node?.keys ?? []).flatMap((key, index) => {
    const value = body.lower(key.value);
    if (value?.category !== 'plain' && value?.category !== 'group') {
      return (value && body.mismatch(key.value, 'a value to sort by', value)) ?? [];
    }
    return (value.category === 'group' ? value.members : [value]).map(({ value, type, filing: own, isFraction }) => {
      const isText = type.kind === 'text';
      if (type.repeated && index > 0) problems.report('invalid-order', key, 'Only the first sort key may be repeated.');
      if (key.filing && !isText) problems.report('wrong-option', at(key, 'filing'), 'filing', 'text');
      const filing = isText ? (!key.filing && own) || filingOf(compilation, key.filing) : undefined;
      return { value, type, filing, descending: key.descending || undefined, fractions: isFraction };
    });
  });
}
