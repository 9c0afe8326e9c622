/** What dates, times and datetimes have in common: a plain form, and pictures. */
import type { ValueKind } from './constraints.js';
import { firstDay, isoDate, lastDay, parseIsoDate } from './dates.js';
import { dateFromPicture, dateInPicture, isDatePicture } from './pictures.js';
import * as pictures from './time-pictures.js';
import { isoDatetime, isoTime, minutesPerDay, parseIsoDatetime, parseIsoTime } from './times.js';

export interface Temporal {
  /** For messages: "a date". */
  readonly words: string;
  /** The plain form, for messages. */
  readonly form: string;
  readonly low: number;
  readonly high: number;
  write(value: number): string;
  read(text: string): number | undefined;
  isPicture(picture: string): boolean;
  inPicture(value: number, picture: string): string;
  fromPicture(text: string, picture: string, today: number): number | undefined;
}

/** Only the kinds that are points in time are here. */
export const temporal: Readonly<Partial<Record<ValueKind, Temporal>>> = {
  date: {
    words: 'a date',
    form: 'YYYY-MM-DD',
    low: firstDay,
    high: lastDay,
    write: isoDate,
    read: parseIsoDate,
    isPicture: isDatePicture,
    inPicture: dateInPicture,
    fromPicture: dateFromPicture,
  },
  time: {
    words: 'a time',
    form: 'HH:mm',
    low: 0,
    // 24:00 is the end of a day.
    high: minutesPerDay,
    write: isoTime,
    read: parseIsoTime,
    isPicture: pictures.isTimePicture,
    inPicture: pictures.timeInPicture,
    fromPicture: pictures.timeFromPicture,
  },
  datetime: {
    words: 'a date and time',
    form: 'YYYY-MM-DDTHH:mm',
    low: firstDay * minutesPerDay,
    high: (lastDay + 1) * minutesPerDay - 1,
    write: isoDatetime,
    read: parseIsoDatetime,
    isPicture: pictures.isDatetimePicture,
    inPicture: pictures.datetimeInPicture,
    fromPicture: pictures.datetimeFromPicture,
  },
};
