/** The names that every definition has. They are nodes so that references to them resolve like any other. */
import type { Builtin } from '../generated/ast.js';

function builtins(docs: Record<string, string>): Builtin[] {
  return Object.entries(docs).map(([name, doc]) => ({ $type: 'Builtin', name, doc }));
}

export const builtinTypes = builtins({
  text: '`text(60)` holds up to 60 characters, and `text` any number.',
  number: '`number(6)` is a whole number of up to 6 digits.',
  decimal: '`decimal(5, 2)` has 5 digits, 2 of them after the point.',
  money: 'An amount with two places, which may be negative.',
  date: 'A day from 0001-01-01 to 9999-12-31.',
  flag: '`true` or `false`.',
  Outcome: 'How a booking was met: `exact`, `alternate`, `near` or `nearAlternate`.',
});

/** A file of one of these names hides it, as the type of a parameter of `steps`. */
export const timeTypes = builtins({
  time: 'A time of day, to the minute, from 00:00 to 24:00.',
  datetime: 'A date and a time, to the minute, by the wall clock and with no zone.',
});

export const [now] = builtins({ now: 'The date and time at which the request or report is run.' });

export const [who] = builtins({
  who: 'The name of the account, token or system user that runs the request. Absent where nobody is known.',
});

export const builtinFunctions = builtins({
  year: '`year(date)` is its year.',
  month: '`month(date)` is its month, from 1 to 12.',
  day: '`day(date)` is its day of the month.',
  weekday: '`weekday(date)` is from 1 for Monday to 7 for Sunday.',
  addMonths: '`addMonths(date, n)` is that day n months later, or the last day of a shorter month.',
  datetime: '`datetime(date, time)` is that time on that day.',
  date: '`date(datetime)` is its day.',
  time: '`time(datetime)` is its time of day.',
  upper: '`upper(text)` is the text in capitals.',
  lower: '`lower(text)` is the text in small letters.',
  length: '`length(x)` counts the characters of text, or the values of a list.',
  left: '`left(text, n)` is its first n characters.',
  first: '`first(list)` is the first value of a repeated field.',
  join: '`join(list, ", ")` is its values as one text.',
  lines: '`lines(list)` is its values as one text, each on a line of its own.',
  decoded: '`decoded(code)` is its meaning.',
  picture: '`picture(date, "D/M/YY")`, `picture(time, "h:mm am")` or `picture(number, "000")` words it in that form.',
  round: '`round(x)` or `round(x, places)` rounds half away from zero.',
  count: '`count(x in File where …)` is how many there are.',
  sum: '`sum(x.field for x in File)`, or `sum(field)` in a total, adds them up.',
  min: '`min(x.field for x in File)`, or `min(field)` in a total, is the least. So is `min(a, b)`.',
  max: '`max(x.field for x in File)`, or `max(field)` in a total, is the greatest. So is `max(a, b)`.',
  average: '`average(x.field for x in File)`, or `average(field)` in a total, keeps at least two places.',
});

export const rangeEnds = builtins({
  first: 'The first day of the range.',
  last: 'The last day of the range.',
});

export const [entryCount, pageNumber, filedUnder] = builtins({
  count: 'In a total: the number of entries.',
  pageNumber: 'In a page heading: the number of the page.',
  filedUnder: 'The value of the repeated first sort key that this entry is filed under.',
});

/** They can be seen after a `reserve`, in the same transaction or steps. */
export const [whyNot, fullyBooked] = builtins({
  whyNot: 'Why the last `reserve` gave nothing, in words that a borrower can be told. Absent if it gave a booking.',
  fullyBooked: 'The last `reserve` gave nothing only because no copy was free.',
});
