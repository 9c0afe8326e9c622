/** Pictures of times, such as HHmm or h:mm am, and of datetimes, which also have the parts of a date's picture. */
import { dateFromPicture, dateInPicture, isDatePicture } from './pictures.js';
import { datePart, datetimeOf, minutesPerDay, timePart } from './times.js';

const timeParts = /HH|H|hh|h|mm|am|AM/g;
const allParts = /HH|H|hh|h|mm|am|AM|YYYY|YY|Y|MM|M|DD|D/g;

/** The hour, the minutes and `am` at most once each, with nothing but punctuation and spaces between. */
export function isTimePicture(picture: string): boolean {
  const letters = (picture.match(timeParts) ?? []).map((part) => part[0].toLowerCase());
  const rest = picture.replace(timeParts, '');
  return letters.length > 0 && new Set(letters).size === letters.length && !/[\p{L}\p{N}]/u.test(rest);
}

export function isDatetimePicture(picture: string): boolean {
  const ofTime = (picture.match(timeParts) ?? []).join(' ');
  const ofDate = picture.replace(timeParts, ' ');
  return ofTime === ''
    ? isDatePicture(picture)
    : isTimePicture(picture) || (isTimePicture(ofTime) && isDatePicture(ofDate));
}

function timePartText(time: number, part: string): string {
  const hour = Math.floor(time / 60);
  if (part === 'am' || part === 'AM') {
    const half = hour % 24 < 12 ? 'am' : 'pm';
    return part === 'AM' ? half.toUpperCase() : half;
  }
  const value = part === 'mm' ? time % 60 : part[0] === 'H' ? hour : hour % 12 || 12;
  return String(value).padStart(part.length, '0');
}

export function timeInPicture(time: number, picture: string): string {
  const onTheClock = time < 0 ? timePart(time) : time;
  return picture.replace(timeParts, (part) => timePartText(onTheClock, part));
}

export function datetimeInPicture(datetime: number, picture: string): string {
  return picture.replace(allParts, (part) =>
    /^[YMD]/.test(part) ? dateInPicture(datePart(datetime), part) : timePartText(timePart(datetime), part),
  );
}

/** What was typed for each part of the picture, or undefined if the text has another shape. */
function typedParts(text: string, picture: string): Map<string, string> | undefined {
  const parts = picture.match(allParts) ?? [];
  const literals = picture.split(allParts).map((between) => between.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const patternOf = (part: string): string =>
    /^am$/i.test(part) ? '([ap]m)' : part.length === 1 && part !== 'Y' ? '(\\d\\d?)' : `(\\d{${part.length}})`;
  const pattern = literals.map((literal, at) => literal + (at < parts.length ? patternOf(parts[at]) : '')).join('');
  const found = new RegExp(`^${pattern}$`, 'i').exec(text);
  return found ? new Map(parts.map((part, at) => [part, found[at + 1]])) : undefined;
}

function timeOfParts(parts: ReadonlyMap<string, string>): number | undefined {
  let hour = Number(parts.get('HH') ?? parts.get('H') ?? parts.get('hh') ?? parts.get('h') ?? 0);
  const minute = Number(parts.get('mm') ?? 0);
  const half = (parts.get('am') ?? parts.get('AM'))?.toLowerCase();
  if (half) {
    if (hour < 1 || hour > 12) return undefined;
    hour = (hour % 12) + (half === 'pm' ? 12 : 0);
  }
  const time = hour * 60 + minute;
  return minute < 60 && time <= minutesPerDay ? time : undefined;
}

export function timeFromPicture(text: string, picture: string): number | undefined {
  const parts = typedParts(text, picture);
  return parts && timeOfParts(parts);
}

/** A picture with no date in it means today. Otherwise the date is read as a date's own picture reads it. */
export function datetimeFromPicture(text: string, picture: string, today: number): number | undefined {
  const parts = typedParts(text, picture);
  if (!parts) return undefined;
  const ofDate = [...parts.keys()].filter((part) => /^[YMD]/.test(part));
  const typedDate = ofDate.map((part) => parts.get(part)).join('/');
  const date = ofDate.length === 0 ? today : dateFromPicture(typedDate, ofDate.join('/'), today);
  const time = timeOfParts(parts);
  return date === undefined || time === undefined ? undefined : datetimeOf(date, time);
}
