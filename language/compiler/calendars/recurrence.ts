/** The days of one iCalendar recurrence rule. rrule-temporal expands it; a rule that it might misread is refused. */
import { RRuleTemporal } from 'rrule-temporal';
import { dayNumber, isoDate } from '../../../runtime/values/dates.js';

const dayMilliseconds = 86_400_000;
const epoch = dayNumber(1970, 1, 1);
/** The fewest days in each period. */
const periodDays: Readonly<Record<string, number | undefined>> = { DAILY: 1, WEEKLY: 7, MONTHLY: 28, YEARLY: 365 };
const weekday = '(MO|TU|WE|TH|FR|SA|SU)';
const upTo53 = '[+-]?(0?[1-9]|[1-4]\\d|5[0-3])';
const upTo366 = '[+-]?0*([1-9]\\d?|[12]\\d\\d|3[0-5]\\d|36[0-6])';
const listOf = (one: string): RegExp => new RegExp(`^${one}(,${one})*$`);

/** What each part may say, from section 3.3.10 of RFC 5545. */
const partForms: Readonly<Record<string, RegExp | undefined>> = {
  FREQ: /^(DAILY|WEEKLY|MONTHLY|YEARLY)$/,
  INTERVAL: /^\d+$/,
  COUNT: /^0*[1-9]\d*$/,
  UNTIL: /^\d{8}(T\d{6}Z?)?$/,
  WKST: new RegExp(`^${weekday}$`),
  BYDAY: listOf(`(${upTo53})?${weekday}`),
  BYMONTH: listOf('(0?[1-9]|1[0-2])'),
  BYMONTHDAY: listOf('[+-]?(0?[1-9]|[12]\\d|3[01])'),
  BYYEARDAY: listOf(upTo366),
  BYWEEKNO: listOf(upTo53),
  BYSETPOS: listOf(upTo366),
  BYHOUR: listOf('\\d\\d?'),
  BYMINUTE: listOf('\\d\\d?'),
  BYSECOND: listOf('\\d\\d?'),
  RSCALE: /^GREGORIAN$/,
  SKIP: /^(OMIT|BACKWARD|FORWARD)$/,
};
const timeParts = ['BYHOUR', 'BYMINUTE', 'BYSECOND'];

export class Recurrence {
  private readonly parts = new Map<string, string>();

  constructor(text: string) {
    for (const part of text
      .toUpperCase()
      .replace(/[\s\\]/g, '')
      .split(';')) {
      const [name, value = ''] = part.split('=');
      if (value !== '' && !name.startsWith('X-')) this.parts.set(name, value);
    }
  }

  /** As it is written, such as 20270131T225959Z. */
  get until(): string | undefined {
    return this.parts.get('UNTIL');
  }

  /** Why it cannot be expanded, in words that follow the event's name. */
  fault(): string | undefined {
    const { parts } = this;
    const frequency = parts.get('FREQ') ?? '';
    if (!periodDays[frequency]) return 'does not repeat by days, weeks, months or years';
    const isCounted = parts.has('COUNT') || parts.has('BYSETPOS');
    const hasNumberedDays = frequency === 'MONTHLY' || (frequency === 'YEARLY' && !parts.has('BYWEEKNO'));
    const unclear = [...parts].find(
      ([name, value]) =>
        !partForms[name]?.test(value) ||
        (timeParts.includes(name) && isCounted && value.includes(',')) ||
        (name === 'BYDAY' && /\d/.test(value) && !hasNumberedDays) ||
        ((name === 'BYWEEKNO' || name === 'BYYEARDAY') && frequency !== 'YEARLY'),
    );
    return unclear && `has a rule with ${unclear.join('=').slice(0, 40)}, which Carrel cannot follow`;
  }

  /** Whether these days are all that its COUNT asks for. */
  isFinishedBy(days: readonly number[]): boolean {
    return days.length === Number(this.parts.get('COUNT'));
  }

  /** The most periods that expanding it would look through. */
  periodsBetween(first: number, last: number): number {
    return Math.ceil(Math.max(0, last - first) / (this.period * this.interval));
  }

  /** In order. The first day is always among them, and counts towards COUNT. UNTIL is left to the caller, who knows the zone. */
  daysBetween(first: number, last: number): number[] {
    if (last <= first) return [first];
    const parts = new Map([...this.parts].filter(([name]) => !timeParts.includes(name)));
    const midnight = (day: number): string => `${isoDate(day).replaceAll('-', '')}T000000Z`;
    parts.set('UNTIL', midnight(last));
    // A longer interval gives no more days before `last`, and could step beyond the last date that there is.
    const longest = Math.ceil((last - first) / this.period) + 2;
    parts.set('INTERVAL', String(Math.min(this.interval, longest)));
    const rruleString = `DTSTART:${midnight(first)}\nRRULE:${[...parts].map((part) => part.join('=')).join(';')}`;
    const times = new RRuleTemporal({ rruleString, maxIterations: last - first + 1000 }).all();
    const days = times.map(({ epochMilliseconds }) => epoch + epochMilliseconds / dayMilliseconds);
    return [first, ...days.filter((day) => day > first)].slice(0, Number(parts.get('COUNT') ?? Infinity));
  }

  private get period(): number {
    return periodDays[this.parts.get('FREQ') ?? ''] ?? 1;
  }

  /** Some programs write 0 for 1. */
  private get interval(): number {
    return Number(this.parts.get('INTERVAL')) || 1;
  }
}
