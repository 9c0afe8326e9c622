/** Calendars to delivery tables. */
import { limits } from '../../../runtime/limits.js';
import { closedFlags, DayFlag, withoutDays } from '../../../runtime/tables/calendars.js';
import type { ClosureSource, DayRange, DeliveryTable } from '../../../runtime/tables/calendars.js';
import { isoDate } from '../../../runtime/values/dates.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at, firstWord } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { docOf } from '../../names/outline.js';
import type { CalendarFiles } from './calendar-files.js';
import type { Compilation } from '../compilation.js';
import { dayOf } from '../constants.js';
import { lowerClosureFile } from './closures.js';
import { lowerHours } from './hours.js';
import { lowerPeriod, type CheckedPeriod } from './periods.js';
import { weekdays, weekdaysIn } from './weekdays.js';

type DayListWord = ast.DayList['word'] | 'except';

const takes: Record<DayListWord, string> = {
  open: "weekdays, dates and 'exams'",
  ships: 'weekdays and dates',
  returns: 'weekdays and dates',
  closed: 'dates, iCalendar files and files of closures, such as Closures(first, last)',
  except: 'dates and iCalendar files',
  exams: 'dates and iCalendar files',
};

interface DaySet {
  readonly weekdays: Set<number>;
  readonly ranges: DayRange[];
  readonly closures: ClosureSource[];
  exams: boolean;
}

export function lowerCalendar(
  compilation: Compilation,
  node: ast.Calendar,
  files: CalendarFiles,
): DeliveryTable | undefined {
  const { problems } = compilation;
  problems.distinct(
    node.clauses.filter((clause) => !ast.isDayList(clause) && !ast.isHours(clause)),
    ({ word }) => word,
    (clause) => problems.report('stated-twice', firstWord(clause), quoted(clause.word)),
  );
  const family = familyOf(compilation, node);
  if (!family) return undefined;
  const clauses = (word: ast.CalendarClause['word']): ast.CalendarClause[] => {
    const stated = family.map((calendar) => calendar.clauses.filter((clause) => clause.word === word));
    return word === 'closed' || word === 'exams' ? stated.flat() : (stated.findLast((some) => some.length > 0) ?? []);
  };
  const days = (word: ast.DayList['word']): DaySet => daySet(compilation, clauses(word).filter(ast.isDayList), files);
  const period = (word: ast.Period['word']): CheckedPeriod => {
    const clause = clauses(word).find(ast.isPeriod);
    return clause ? lowerPeriod(problems, clause) : {};
  };

  if (clauses('open').length === 0) return problems.report('never-open', at(family[0], 'name'), family[0].name);
  const open = days('open');
  const orOpen = (word: 'ships' | 'returns'): DaySet =>
    clauses(word).length > 0 ? days(word) : { ...open, ranges: [] };
  const kinds = [
    { days: open, flag: DayFlag.open },
    { days: orOpen('ships'), flag: DayFlag.ships },
    { days: orOpen('returns'), flag: DayFlag.returns },
  ];
  const closed = days('closed');
  warnOfClosedDays(compilation, node, closed.ranges);
  const lead = period('lead');
  const turnaround = period('turnaround');
  const lastShipping = clauses('last').find(ast.isLastShipping);
  return {
    name: node.name,
    number: node.number,
    doc: docOf(node),
    week: weekdays.map((_, day) =>
      kinds.reduce((flags, kind) => flags | (kind.days.weekdays.has(day) ? kind.flag : 0), 0),
    ),
    exceptions: [
      ...kinds.flatMap((kind) => kind.days.ranges.map((range) => ({ ...range, set: kind.flag, clear: 0 }))),
      ...days('exams').ranges.map((range) => ({ ...range, set: DayFlag.exam, clear: open.exams ? 0 : DayFlag.open })),
      ...closed.ranges.map((range) => ({ ...range, set: 0, clear: closedFlags })),
    ],
    closures: closed.closures.length > 0 ? closed.closures : undefined,
    hours: lowerHours(compilation, family, open.weekdays),
    lastShippingDay: lastShipping && dayOf(compilation, lastShipping.day),
    leadDays: lead.days ?? 0,
    leadInOpenDays: lead.inOpenDays,
    leadMinutes: lead.minutes,
    keepDays: period('keep').days ?? 1,
    turnaroundDays: turnaround.days ?? 0,
    turnaroundInOpenDays: turnaround.inOpenDays,
    turnaroundMinutes: turnaround.minutes,
    advanceDays: period('advance').days,
  };
}

/** The calendars that this one is `like`, furthest first, and then itself. */
function familyOf({ problems }: Compilation, node: ast.Calendar): ast.Calendar[] | undefined {
  const family = [node];
  for (let like = node.like; like; like = family[0].like) {
    const parent = problems.resolve(like, 'calendar');
    if (!parent) return undefined;
    if (family.length > limits.expressionDepth) return problems.report('too-deep', node.like!, limits.expressionDepth);
    if (family.includes(parent)) {
      // Every calendar of the ring finds it, so all mark the first.
      const ring = family.slice(0, family.indexOf(parent) + 1);
      const [first] = ring.sort((a, b) => a.$containerIndex! - b.$containerIndex!);
      return problems.report('circular', first.like!, first.name);
    }
    family.unshift(parent);
  }
  return family;
}

/** `closed` wins over `open`, which surprises whoever meant to make an exception. A closure inside a range does not. */
function warnOfClosedDays(compilation: Compilation, node: ast.Calendar, closed: readonly DayRange[]): void {
  const opened = node.clauses.filter(ast.isDayList).flatMap(({ word, days }) => (word === 'open' ? days : []));
  for (const literal of opened.filter(ast.isDates).flatMap(({ first, last }) => (last ? [first, last] : [first]))) {
    const day = dayOf(compilation, literal);
    if (day !== undefined && closed.some(({ first, last }) => first <= day && day <= last))
      compilation.problems.report('stays-closed', literal, isoDate(day));
  }
}

function daySet(compilation: Compilation, lists: readonly ast.DayList[], files: CalendarFiles): DaySet {
  const sets = lists.map(({ word, days, excepted }): DaySet => {
    const set = listedDays(compilation, word, days, files);
    if (excepted.length === 0) return set;
    if (word !== 'closed' && word !== 'exams')
      compilation.problems.report('wrong-option', excepted[0], 'except', "'closed' and 'exams'");
    const except = listedDays(compilation, 'except', excepted, files).ranges;
    const closures = set.closures.map((source) => ({ ...source, except }));
    return { ...set, ranges: withoutDays(set.ranges, except), closures };
  });
  return {
    weekdays: new Set(sets.flatMap((set) => [...set.weekdays])),
    ranges: sets.flatMap((set) => set.ranges),
    closures: sets.flatMap((set) => set.closures),
    exams: sets.some((set) => set.exams),
  };
}

function listedDays(
  compilation: Compilation,
  word: DayListWord,
  days: readonly ast.Days[],
  files: CalendarFiles,
): DaySet {
  const { problems } = compilation;
  const set: DaySet = { weekdays: new Set(), ranges: [], closures: [], exams: false };
  const takesFiles = word === 'closed' || word === 'exams' || word === 'except';
  for (const entry of days) {
    if (ast.isDates(entry)) {
      const [first, last] = [entry.first, entry.last ?? entry.first].map((date) => dayOf(compilation, date));
      if (first === undefined || last === undefined) continue;
      if (last < first) problems.report('backward-range', entry);
      else set.ranges.push({ first, last });
    } else if (ast.isWeekdays(entry) && !takesFiles) {
      for (const day of weekdaysIn(entry)) set.weekdays.add(day);
    } else if (ast.isCalendarFile(entry) && takesFiles) {
      const found = files.get(entry.path)!;
      if ('reason' in found) problems.report('unreadable-calendar', entry, entry.path, found.reason);
      else for (const range of found) set.ranges.push(range);
    } else if (ast.isClosureFile(entry) && word === 'closed') {
      const source = lowerClosureFile(compilation, entry);
      if (source) set.closures.push(source);
    } else if (ast.isExamDays(entry) && word === 'open') set.exams = true;
    else problems.report('wrong-days', entry, word, takes[word]);
  }
  return set;
}
