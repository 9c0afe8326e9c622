/** The lengths of `lead`, `keep`, `turnaround` and `advance`. */
import { limits } from '../../../runtime/limits.js';
import { minutesPerDay } from '../../../runtime/values/times.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at, type Problems } from '../../diagnostics/problems.js';
import type * as ast from '../../generated/ast.js';

export interface CheckedPeriod {
  readonly days?: number;
  readonly inOpenDays?: true;
  readonly minutes?: number;
}

export function countsMinutes({ unit }: ast.Period): boolean {
  // A clause that is still being typed has no unit.
  return /^(minute|hour)/.test(unit ?? '');
}

/** What the clause takes, if this is not it. */
function unitFault(clause: ast.Period): string | undefined {
  const isInDays = clause.unit.startsWith('day');
  if (clause.word === 'keep') return isInDays ? undefined : `open days, not ${clause.unit.replace(/s?$/, 's')}`;
  if (clause.word === 'advance') return clause.inOpenDays || countsMinutes(clause) ? 'days or weeks' : undefined;
  return clause.inOpenDays && !isInDays ? 'minutes, hours, days, open days or weeks' : undefined;
}

export function lowerPeriod(problems: Problems, clause: ast.Period): CheckedPeriod {
  const { word, unit, length } = clause;
  const takes = unitFault(clause);
  if (takes) return problems.report('wrong-days', clause, word, takes) ?? {};
  const mostDays = word === 'advance' ? limits.advanceDays : limits.withinDays;
  if (countsMinutes(clause)) {
    const minutes = length * (unit.startsWith('hour') ? 60 : 1);
    problems.within(minutes, 0, mostDays * minutesPerDay, at(clause, 'length'), `The minutes of ${quoted(word)}`);
    return { minutes };
  }
  const days = length * (unit.startsWith('week') ? 7 : 1);
  problems.within(days, word === 'keep' ? 1 : 0, mostDays, at(clause, 'length'), `The days of ${quoted(word)}`);
  return { days, inOpenDays: clause.inOpenDays || undefined };
}
