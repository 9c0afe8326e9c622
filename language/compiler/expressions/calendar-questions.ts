/** The expressions and the selection that ask a calendar about its open days. */
import type { CalendarQuestion, Expression, Source } from '../../../runtime/tables/expressions.js';
import type * as ast from '../../generated/ast.js';
import type { Body } from './body.js';
import { constant, plain, types, type Plain } from './values.js';

/** The number of the calendar that is chosen. */
export function lowerCalendarNumber(body: Body, node: ast.CalendarChoice): Expression | undefined {
  if (node.number) return body.ofType(node.number, types.number);
  const calendar = node.calendar && body.problems.resolve(node.calendar, 'calendar');
  return calendar && constant(calendar.number);
}

function calendarAsked(body: Body, node: ast.CalendarChoice): Expression | undefined {
  const [extra] = node.extras;
  if (extra) body.problems.report('wrong-option', extra, `extra ${extra.word}`, "'reserve' and 'free'");
  return lowerCalendarNumber(body, node);
}

function ask(
  body: Body,
  question: CalendarQuestion,
  dayNode: ast.Expression,
  choice: ast.CalendarChoice,
  count?: Expression,
): Plain | undefined {
  const day = body.ofType(dayNode, types.date);
  const calendar = calendarAsked(body, choice);
  const type = question === 'isOpen' ? types.flag : types.date;
  return day && calendar && plain({ op: 'calendar', question, day, count, calendar }, type);
}

/** `d is open using C` */
export function lowerOpenTest(body: Body, day: ast.Expression, choice: ast.CalendarChoice): Plain | undefined {
  return ask(body, 'isOpen', day, choice);
}

/** `first open from d using C` and `last open until d using C` */
export function lowerNearestOpen(body: Body, node: ast.NearestOpen): Plain | undefined {
  return ask(body, node.end === 'first' ? 'firstOpen' : 'lastOpen', node.day, node.calendar);
}

/** `d + n open days using C` and `d - n open days using C` */
export function lowerOpenDaysSum(body: Body, node: ast.Binary, choice: ast.CalendarChoice): Plain | undefined {
  const count = body.ofType(node.right, types.number);
  const sum = ask(body, node.operator === '+' ? 'openDaysAfter' : 'openDaysBefore', node.left, choice, count);
  return count && sum;
}

/** `open from a to b using C` */
export function lowerOpenDays(body: Body, node: ast.OpenDays): { source: Source; each: Plain } | undefined {
  const first = body.ofType(node.first, types.date);
  const last = body.ofType(node.last, types.date);
  const calendar = calendarAsked(body, node.calendar);
  if (!first || !last || !calendar) return undefined;
  return { source: { kind: 'openDays', first, last, calendar }, each: plain(first, types.date) };
}
