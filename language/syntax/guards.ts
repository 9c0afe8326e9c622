/** The places where one token does not settle a choice, mostly because a keyword may also be a name. */
import type { TokenWindow } from './token-window.js';

export type Guard = (around: TokenWindow) => boolean;

/** Tells `add Items { … }` from a variable called `add`, which the next step may follow. */
function addsRecord(around: TokenWindow, distance: number): boolean {
  const path = distance + (around.is(distance + 1, 'or') && around.is(distance + 2, 'replace') ? 3 : 1);
  if (around.endsInPath(path) || (around.is(path, 'or') && !around.token(path + 1))) return true;
  const end = around.pastPath(path);
  if (end === undefined || !around.is(end, '{')) return false;
  return !around.is(end - 1, 'output') || end > path + 1 || around.declares('file', 'output');
}

function listsFreeRanges(around: TokenWindow): boolean {
  if (around.endsInPath(1)) return true;
  const end = around.pastPath(1);
  return end !== undefined && around.is(end, 'from') && !around.is(end + 1, '{');
}

/** `using calendar route` gives a number, unless a calendar is itself called `calendar`. */
function numbersCalendar(around: TokenWindow): boolean {
  if (!around.declares('calendar', 'calendar')) return true;
  return ['ID', 'INT', '('].includes(around.token(1)?.tokenType.name ?? '') || around.is(2, '.');
}

const beforeBracket: Guard = (around) => around.is(1, '(');
const beforeOpen: Guard = (around) => around.is(1, 'open');
/** Tells `i in first..last` from `x in File`. Every `..` has an `in` of its own, so the search ends at the next. */
function startsInterval(around: TokenWindow): boolean {
  if (!around.isName(0)) return true;
  let brackets = 0;
  for (let distance = 1; brackets >= 0 && around.token(distance) && !around.is(distance, '{', '}'); distance++) {
    if (around.is(distance, '(', '[')) brackets++;
    else if (around.is(distance, ')', ']')) brackets--;
    else if (brackets === 0 && around.is(distance, '..', 'in')) return around.is(distance, '..');
  }
  return false;
}

const beforeEquals: Guard = (around) => around.is(1, '=');

/** By `Rule.token`: that token starts that part of the rule only where its guard holds. By `Rule`: any token. */
export const guards: Readonly<Record<string, Guard | undefined>> = {
  'Add.add': (around) => !around.is(-1, '=', 'else') || addsRecord(around, 0),
  'Argument.ID': beforeEquals,
  'Assignment.ID': beforeEquals,
  'Cell.tab': (around) => around.token(1)?.tokenType.name === 'INT',
  'CalendarChoice.calendar': numbersCalendar,
  'Call.ID': beforeBracket,
  'CodeType.code': (around) => around.is(1, '{'),
  'Column.ID': beforeEquals,
  'Days.ID': beforeBracket,
  'Days.exams': (around) => !beforeBracket(around),
  'Expression.else': (around) => !around.is(1, 'refuse', 'reserve') && !(around.is(1, 'add') && addsRecord(around, 1)),
  'Field.ID': (around) => around.is(1, ':'),
  'Free.free': listsFreeRanges,
  Interval: startsInterval,
  'NearestOpen.first': beforeOpen,
  'NearestOpen.last': beforeOpen,
  'NextAuto.next': (around) => (around.is(1, 'auto') && !around.startsLine(1)) || !around.token(1),
  'OpenDays.open': (around) => around.is(1, 'from') || !around.token(1),
  'OutputMap.output': (around) => around.is(1, 'for'),
  'Pick.find': (around) => around.is(1, 'first', 'last') && !around.is(2, '[', '.'),
  'Selection.ID': (around) => around.is(1, 'in'),
};
