/**
 * A schedule's bookings as iCalendar events (RFC 5545). Times are "floating": they have no zone, so every reader shows them
 * as they are on the desk's own clock.
 */
import { CarrelError } from '../../errors.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { encodeUtf8 } from '../../values/bytes.js';
import { isoDate, lastDay } from '../../values/dates.js';
import { isoDatetime } from '../../values/times.js';
import type { Row, Value } from '../../values/value.js';
import { plainText, shownText } from '../../values/write.js';

const longestLineBytes = 75;

interface CalendarSource {
  readonly system: string;
  /** When the file is made. */
  readonly now: number;
}

/** A long line goes on after a line end and a space, and is never cut inside a character. */
function contentLine(name: string, value: string): string {
  let folded = '';
  let bytes = 0;
  for (const character of `${name}:${value}`) {
    const size = character < '\x80' ? 1 : encodeUtf8(character).length;
    if (bytes + size > longestLineBytes) {
      folded += '\r\n ';
      bytes = 1;
    }
    folded += character;
    bytes += size;
  }
  return `${folded}\r\n`;
}

function escaped(text: string): string {
  return text
    .replace(/[\\;,]/g, '\\$&')
    .replace(/\r\n?|\n/g, '\\n')
    .replace(/(?!\t)\p{Cc}/gu, ' ');
}

function compactDate(date: number): string {
  return isoDate(date).replaceAll('-', '');
}

function compactDatetime(datetime: number): string {
  return `${isoDatetime(datetime).replace(/[-:]/g, '')}00`;
}

/** An event's end is never part of it, so one of whole days ends on the day after its last. */
function rangeLines({ type }: Field, start: number, end: number): string[] {
  if (type.kind === 'datetime') {
    return [contentLine('DTSTART', compactDatetime(start)), contentLine('DTEND', compactDatetime(end))];
  }
  return [
    contentLine('DTSTART;VALUE=DATE', compactDate(start)),
    end < lastDay
      ? contentLine('DTEND;VALUE=DATE', compactDate(end + 1))
      : contentLine('DURATION', `P${end - start + 1}D`),
  ];
}

function eventWriter(kind: RecordKind, { system, now }: CalendarSource): (row: Row) => string {
  const { schedule, detail, name: fileName } = kind.file;
  if (!schedule || !kind.header) {
    const advice = schedule ? `Export its bookings, ${fileName}.${detail?.name}` : `${fileName} has no schedule`;
    throw new CarrelError('input', `Only bookings can be written as a calendar. ${advice}`);
  }
  const visible = kind.columns.filter(({ descriptor }) => !descriptor.isHidden);
  const role = (number: number | undefined): Field | undefined => visible.find((field) => field.number === number);
  const from = role(schedule.from);
  const until = role(schedule.until);
  const keys = kind.columns.filter(({ isKey }) => isKey);
  if (!from || !until || keys.some(({ descriptor }) => descriptor.isHidden)) {
    throw new CarrelError(
      'input',
      `A calendar shows each booking's keys and dates, and ${kind.name} hides some of them`,
    );
  }
  const use = role(schedule.use);
  const back = role(schedule.return);
  const copy = role(schedule.copy);
  const headerKeys = kind.header.keys;
  const texts = visible.filter(({ isKey, type }) => !isKey && type.kind === 'text');

  return (row) => {
    const valueOf = (field: Field | undefined): Value => field && row[field.slot];
    const shown = (field: Field): string => shownText(field, row[field.slot]);
    const title = [...headerKeys.map(shown), ...(copy ? [`#${shown(copy)}`] : [])].join(' ');
    const summary = [title, texts.map(shown).find(Boolean)].filter(Boolean).join(': ');
    const description = visible
      .filter((field) => valueOf(field) !== undefined)
      .map((field) => `${field.name}: ${shown(field)}`);
    const id = keys.map(({ type, slot }) => encodeURIComponent(plainText(type, row[slot] as string | number)));
    // The borrower's own days, where the schedule has them, leave out shipping and turnaround.
    const start = (valueOf(use) ?? valueOf(from)) as number;
    const end = (valueOf(back) ?? valueOf(until)) as number;
    const isInOrder = from.type.kind === 'date' ? start <= end : start < end;
    return [
      contentLine('BEGIN', 'VEVENT'),
      contentLine('UID', `${kind.file.number}/${id.join('/')}@${encodeURIComponent(system)}.carrel`),
      contentLine('DTSTAMP', `${compactDatetime(now)}Z`),
      ...(isInOrder
        ? rangeLines(from, start, end)
        : rangeLines(from, row[from.slot] as number, row[until.slot] as number)),
      contentLine('SUMMARY', escaped(summary)),
      contentLine('DESCRIPTION', escaped(description.join('\n'))),
      contentLine('END', 'VEVENT'),
    ].join('');
  };
}

export async function* writeCalendar(
  kind: RecordKind,
  batches: AsyncIterable<readonly Row[]>,
  source: CalendarSource,
): AsyncIterable<string> {
  const event = eventWriter(kind, source);
  yield [
    contentLine('BEGIN', 'VCALENDAR'),
    contentLine('VERSION', '2.0'),
    contentLine('PRODID', '-//Carrel//Bookings//EN'),
    contentLine('X-WR-CALNAME', escaped(`${source.system} ${kind.file.label ?? kind.file.name}`)),
  ].join('');
  for await (const rows of batches) yield rows.map(event).join('');
  yield contentLine('END', 'VCALENDAR');
}
