/**
 * The days that the events of an iCalendar file take up. An event is on the days written in it, whatever time zone it
 * names, so the answer is the same on every machine.
 */
import type Ical from 'ical.js';
import { joinedRanges, type DayRange } from '../../../runtime/tables/calendars.js';
import { dayNumber, existingDay } from '../../../runtime/values/dates.js';
import type { Recurrence } from './recurrence.js';

/** The days in order, or why there are none. */
export type CalendarDays = readonly DayRange[] | { readonly reason: string };

const lastYear = 2099;
const horizon = dayNumber(lastYear, 12, 31);
const secondsInDay = 86_400;
/** The periods tried and days found for one file's rules. Twenty daily events to the horizon come within it. */
const mostTries = 600_000;

class Unreadable extends Error {}

export async function daysOfEvents(text: string): Promise<CalendarDays> {
  if (!/^\s*BEGIN:VCALENDAR/i.test(text)) return { reason: 'it is not an iCalendar file' };
  const { default: ical } = await import('ical.js');
  const rules = /^RRULE[:;]./im.test(text) ? await import('./recurrence.js') : undefined;
  try {
    const parsed = ical.parse(mended(text));
    const calendars: unknown[][] = typeof parsed[0] === 'string' ? [parsed] : parsed;
    const events = calendars.flatMap((calendar) => new ical.Component(calendar).getAllSubcomponents('vevent'));
    return joinedRanges(new Expansion(ical, rules?.Recurrence).daysOf(events));
  } catch (error) {
    const cause = error instanceof Error ? error.message.replace(/\s+/g, ' ').slice(0, 120) : '';
    return { reason: error instanceof Unreadable ? cause : `it is damaged or cut short (${cause})` };
  }
}

/**
 * Published calendars often leave a rule empty or spaces at the end of a line, or give a date without saying that it is one. An event's rule is renamed,
 * so that ical.js hands it over as it is written.
 */
function mended(text: string): string {
  return text
    .trim()
    .replace(/\r\n?/g, '\n')
    .replace(/\n[ \t]/g, '')
    .replace(/(?<![ \t])[ \t]+$/gm, '')
    .replace(/^(RRULE|EXDATE|RDATE|DTEND)(;[^:\n]*)?: *$/gim, '')
    .replace(/^(DTSTART|DTEND|EXDATE|RDATE|RECURRENCE-ID)(;[^:\n]*)?:(\d{8}(,\d{8})*) *$/gim, '$1;VALUE=DATE:$3')
    .replace(/^BEGIN:VEVENT[^]*?^END:VEVENT/gim, (event) => event.replace(/^RRULE(;[^:\n]*)?:/gim, 'X-RULE:'))
    .replace(/\n+/g, '\n');
}

function dayOf({ year, month, day }: Ical.Time): number {
  return dayNumber(year, month, day);
}

function secondsOf(time: Ical.Time): number {
  return dayOf(time) * secondsInDay + (time.isDate ? 0 : time.hour * 3600 + time.minute * 60 + time.second);
}

function timesOf(event: Ical.Component, name: string): Ical.Time[] {
  return event.getAllProperties(name).flatMap((property) => {
    // ical.js would carry 30 February over into March.
    for (const written of property.toJSON().slice(3).flat()) {
      const [year, month, day] = String(written).slice(0, 10).split('-').map(Number);
      if (Number.isNaN(year + month + day) || existingDay(year, month, day) === undefined) {
        throw new Unreadable(`${titleOf(event)} has a ${name.toUpperCase()} that is not a date`);
      }
    }
    return property.getValues().map((value: Ical.Time | Ical.Period) => ('start' in value ? value.start : value));
  });
}

function titleOf(event: Ical.Component): string {
  const summary = event.getFirstPropertyValue('summary');
  return summary ? `the event "${String(summary).slice(0, 40)}"` : 'an event';
}

function isCancelled(event: Ical.Component): boolean {
  return String(event.getFirstPropertyValue('status')).toUpperCase() === 'CANCELLED';
}

/** The days after the first. The end is exclusive, but an event that ends as it starts still has its one day. */
function furtherDays(event: Ical.Component, start: Ical.Time): number {
  const [end] = timesOf(event, 'dtend');
  const duration = event.getFirstPropertyValue('duration') as Ical.Duration | null;
  const seconds = end ? secondsOf(end) : secondsOf(start) + (duration?.toSeconds() ?? 0);
  if (seconds < secondsOf(start)) throw new Unreadable(`${titleOf(event)} ends before it starts`);
  return Math.max(0, Math.ceil(seconds / secondsInDay) - 1 - dayOf(start));
}

class Expansion {
  private tries = 0;

  /** `Rule` is loaded only for a file that has rules. */
  constructor(
    private readonly ical: typeof Ical,
    private readonly Rule?: typeof Recurrence,
  ) {}

  daysOf(events: readonly Ical.Component[]): DayRange[] {
    const uidOf = (event: Ical.Component): string => String(event.getFirstPropertyValue('uid') ?? '');
    const replaced = new Set<string>();
    const cancelled = new Set<string>();
    for (const event of events.filter(uidOf)) {
      const override = event.getFirstProperty('recurrence-id');
      if (override?.getParameter('range')) throw new Unreadable(`${titleOf(event)} changes "this and future" events`);
      if (override) replaced.add(`${dayOf(timesOf(event, 'recurrence-id')[0])} ${uidOf(event)}`);
      else if (isCancelled(event)) cancelled.add(uidOf(event));
    }
    return events.flatMap((event) => {
      const isOverride = event.hasProperty('recurrence-id');
      if (isCancelled(event) || (isOverride && cancelled.has(uidOf(event)))) return [];
      const [start] = timesOf(event, 'dtstart');
      if (!start) throw new Unreadable(`${titleOf(event)} has no starting date`);
      const excluded = new Set(timesOf(event, 'exdate').map(dayOf));
      const further = furtherDays(event, start);
      const stands = (day: number): boolean => !excluded.has(day) && !replaced.has(`${day} ${uidOf(event)}`);
      const firsts = isOverride ? [dayOf(start)] : this.occurrences(event, start).filter(stands);
      return firsts
        .filter((first) => first <= horizon)
        .map((first) => ({ first, last: Math.min(first + further, horizon) }));
    });
  }

  private occurrences(event: Ical.Component, start: Ical.Time): number[] {
    if (event.hasProperty('exrule'))
      throw new Unreadable(`${titleOf(event)} has an EXRULE, which Carrel cannot follow`);
    const byRule = event
      .getAllProperties('x-rule')
      .flatMap((property) =>
        this.Rule ? this.daysOfRule(event, start, new this.Rule(String(property.getFirstValue()))) : [],
      );
    return [...[start, ...timesOf(event, 'rdate')].map(dayOf), ...byRule];
  }

  private daysOfRule(event: Ical.Component, start: Ical.Time, rule: Recurrence): number[] {
    const fault = rule.fault();
    if (fault) throw new Unreadable(`${titleOf(event)} ${fault}`);
    const first = dayOf(start);
    const last = Math.min(horizon, rule.until ? this.lastDay(event, start, rule.until) : horizon);
    const days = rule.daysBetween(first, last);
    this.tries += rule.isFinishedBy(days) ? days.length : Math.max(days.length, rule.periodsBetween(first, last));
    if (this.tries > mostTries) throw new Unreadable('its events repeat too often');
    return days;
  }

  /** The last day on which the event starts no later than `until`, which may be in UTC though the event is not. */
  private lastDay(event: Ical.Component, start: Ical.Time, until: string): number {
    const [year, month, day, hour, minute, second] = until.match(/^\d{4}|\d\d/g)!.map(Number);
    const written = existingDay(year, month, day);
    if (written === undefined) throw new Unreadable(`${titleOf(event)} has an UNTIL that is not a date`);
    if (start.isDate || hour === undefined || written > horizon) return written;
    const zone = until.endsWith('Z') ? this.ical.Timezone.utcTimezone : start.zone;
    const end = new this.ical.Time({ year, month, day, hour, minute, second }, zone).convertToZone(start.zone);
    const isLaterInDay = secondsOf(start) - dayOf(start) * secondsInDay > secondsOf(end) - dayOf(end) * secondsInDay;
    return dayOf(end) - Number(isLaterInDay);
  }
}
