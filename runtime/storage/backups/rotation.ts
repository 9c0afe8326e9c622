/** Which generations a backup folder keeps. */
import { parseIsoDate, weekdayOf } from '../../values/dates.js';
import type { Generation } from './generations.js';
import { dayOf } from './stamp.js';
import type { ReasonKept } from './status.js';

const newestKept = 3;
const daysKept = 7;
const weeksKept = 5;
const monthsKept = 12;
/** The journal after a gap is of no use without the generation that follows the gap. */
const keptAfterGaps = 10;

type Candidate = Pick<Generation, 'name' | 'note' | 'isKeptForGood'>;

/**
 * Gives each generation that stays, by its name, with the first reason that it has. `generations` are newest first.
 * Only days, weeks and months that have a backup are counted, so neither a long holiday nor a wrong clock empties a folder.
 */
export function generationsToKeep(generations: readonly Candidate[], keepsByDate = true): Map<string, ReasonKept> {
  const kept = new Map<string, ReasonKept>();
  const keep = (reason: ReasonKept, chosen: readonly { name: string }[]): void => {
    for (const { name } of chosen) if (!kept.has(name)) kept.set(name, reason);
  };
  const dated = generations.flatMap(({ name, note }) =>
    note && keepsByDate ? [{ name, day: dayOf(note), followsGap: note.followsGap }] : [],
  );
  const lastOfEach = (periodOf: (day: string) => string | number, periods: number): typeof dated =>
    dated
      .filter(({ day }, at) => dated.findIndex((other) => periodOf(other.day) === periodOf(day)) === at)
      .slice(0, periods);

  const daily = lastOfEach((day) => day, daysKept);
  const afterGaps = dated.filter(({ day, followsGap }) => followsGap && daily.some((other) => other.day === day));
  keep('daily', daily);
  keep('recent', [...generations.slice(0, newestKept), ...afterGaps.slice(0, keptAfterGaps)]);
  keep('weekly', lastOfEach(mondayOf, weeksKept));
  keep('monthly', lastOfEach(monthOf, monthsKept));
  keep(
    'for good',
    generations.filter(({ isKeptForGood }) => isKeptForGood),
  );
  return kept;
}

/** The journal is kept from the oldest of the daily and recent generations on. Gives the number of that file. */
export function firstJournalFileKept(generations: readonly Candidate[], kept: ReadonlyMap<string, ReasonKept>): number {
  const replayable = generations.filter(({ name }) => kept.get(name) === 'daily' || kept.get(name) === 'recent');
  return Math.min(...replayable.map(({ note }) => note?.journalFile ?? 0));
}

function mondayOf(day: string): number {
  const date = parseIsoDate(day) ?? 0;
  return date - weekdayOf(date);
}

function monthOf(day: string): string {
  return day.slice(0, 'YYYY-MM'.length);
}
