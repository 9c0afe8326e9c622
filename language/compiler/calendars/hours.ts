/** Opening hours. */
import type { OpeningHours } from '../../../runtime/tables/calendars.js';
import { minutesPerDay } from '../../../runtime/values/times.js';
import { firstWord } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import type { Compilation } from '../compilation.js';
import { literalOf } from '../constants.js';
import { weekdays, weekdaysIn } from './weekdays.js';

/**
 * The hours of each weekday, or nothing if none are stated. `family` has the calendars that this one is `like`, furthest
 * first, and then itself. In each, hours for named weekdays win over those for all.
 */
export function lowerHours(
  compilation: Compilation,
  family: readonly ast.Calendar[],
  openDays: ReadonlySet<number>,
): OpeningHours[][] | undefined {
  const { problems } = compilation;
  const stated = family.map(({ clauses }) => clauses.filter(ast.isHours));
  if (stated.flat().length === 0) return undefined;
  const allDay: OpeningHours[] = [{ opens: 0, closes: minutesPerDay }];
  const week = weekdays.map(() => allDay);
  const errorsBefore = problems.errors;
  for (const clauses of stated) {
    const forAll = clauses.filter(({ days }) => days.length === 0);
    if (forAll.length > 1) problems.report('stated-twice', firstWord(forAll[1]), "'hours'", 'Join them with a comma.');
    if (forAll.length > 0) week.fill(periodsOf(compilation, forAll[0]));
    const named = new Set<number>();
    for (const clause of clauses) {
      for (const entry of clause.days) {
        const days = ast.isWeekdays(entry)
          ? weekdaysIn(entry)
          : problems.report('wrong-days', entry, 'hours', 'weekdays and times');
        const repeated = days?.find((day) => named.has(day));
        if (repeated !== undefined) problems.report('stated-twice', entry, `'hours ${weekdays[repeated]}'`);
        for (const day of days ?? []) {
          named.add(day);
          week[day] = periodsOf(compilation, clause);
        }
      }
    }
  }
  const forgotten = weekdays.filter((_, day) => openDays.has(day) && week[day] === allDay);
  const ownClause = stated[stated.length - 1].at(0);
  if (forgotten.length > 0 && ownClause && problems.errors === errorsBefore)
    problems.report('open-all-day', firstWord(ownClause), forgotten.join(', '));
  return week;
}

/** In order, with those that meet joined. */
function periodsOf(compilation: Compilation, clause: ast.Hours): OpeningHours[] {
  const stated = clause.periods.flatMap((period) => {
    const [opens, closes] = [period.opens, period.closes].map((literal) => timeOf(compilation, literal));
    if (opens === undefined || closes === undefined) return [];
    return opens < closes ? { opens, closes } : (compilation.problems.report('backward-range', period) ?? []);
  });
  const periods: { opens: number; closes: number }[] = [];
  for (const period of stated.sort((a, b) => a.opens - b.opens)) {
    const previous = periods.at(-1);
    if (previous && period.opens <= previous.closes) previous.closes = Math.max(previous.closes, period.closes);
    else periods.push(period);
  }
  return periods;
}

function timeOf(compilation: Compilation, node: ast.TimeLiteral): number | undefined {
  const literal = literalOf(compilation, node);
  if (literal?.type.kind === 'time') return literal.value as number;
  return literal && compilation.problems.report('wrong-days', node, 'hours', 'weekdays and times');
}
