/** Times of day as people and spreadsheets spell them. */
import { minutesPerDay } from '../../values/times.js';
import { narrowed } from './numbers.js';

export interface SpeltTime {
  /** From midnight. */
  readonly minutes: number;
  /** Why it cannot be kept as it is, such as "has seconds". */
  readonly loss?: string;
}

const hourAndMinute = String.raw`(?<hour>\d\d?)(?:(?<mark>[:.h])(?<minute>[0-5]\d)(?::(?<seconds>[0-5]\d(?:[.,]\d+)?))?)?`;
const halfOfDay = String.raw`(?: ?(?<half>[ap])\.? ?m\.?)?`;
const zone = String.raw`(?<zone> ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?))?`;
const wholeText = new RegExp(`^${hourAndMinute}${halfOfDay}${zone}$`, 'i');
const afterDate = new RegExp(`(?:(?<=\\d)T|,? (?:at )?)(${hourAndMinute}${halfOfDay}${zone})$`, 'i');

/** Programs that have no type for a time alone write it on their own first day. */
const emptyDate = /^(?:1899-12-3[01]|30[/.]12[/.]1899|12\/30\/1899)[T ]/;

/** Newer systems put a narrow space before AM and PM. */
function withPlainSpaces(text: string): string {
  return narrowed(text).replace(/\s+/g, ' ');
}

/** Undefined for what is no time. 9 and 9.30 might be amounts, so they need an "am" or "pm". */
export function speltTime(written: string): SpeltTime | undefined {
  const parts = wholeText.exec(withPlainSpaces(written).replace(emptyDate, ''))?.groups;
  if (!parts || (!parts.half && (!parts.mark || parts.mark === '.'))) return undefined;
  let hour = Number(parts.hour);
  if (parts.half) {
    if (hour < 1 || hour > 12) return undefined;
    hour = (hour % 12) + (parts.half.toLowerCase() === 'p' ? 12 : 0);
  }
  const minutes = hour * 60 + Number(parts.minute ?? 0);
  if (minutes > minutesPerDay) return undefined;
  if (parts.zone) return { minutes, loss: 'has a time zone. Give the time on the wall clock, with no zone' };
  return /[1-9]/.test(parts.seconds ?? '')
    ? { minutes, loss: 'has seconds, and times are kept to the minute' }
    : { minutes };
}

/** Parts a date from the time that follows it. A date alone is at 00:00, since that is how spreadsheets show midnight. */
export function splitDatetime(written: string): { date: string; time: SpeltTime } {
  const text = withPlainSpaces(written);
  const found = afterDate.exec(text);
  const time = found && speltTime(found[1]);
  return found && time ? { date: text.slice(0, found.index), time } : { date: text, time: { minutes: 0 } };
}
