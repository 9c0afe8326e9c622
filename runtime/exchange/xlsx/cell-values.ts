/** What a workbook's cells mean: a date or a padded code is only a number with a format. */
import { dayNumber, isoDate, lastDay } from '../../values/dates.js';
import { numberReadings } from '../cells/numbers.js';
import { BrokenCell, NumberCell, type InputCell } from '../format.js';
import type { NumberFormat } from './number-formats.js';

/** Day 0 of the usual system, as it must be counted from March 1900, since spreadsheets give 1900 a leap day. */
export const serialEpoch = dayNumber(1899, 12, 30);
export const firstTrueSerial = 61;

function clockText(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}

function dateText(serial: number, from1904: boolean): string | undefined {
  const seconds = Math.round(serial * 86_400);
  const days = Math.floor(seconds / 86_400);
  const day = from1904 ? dayNumber(1904, 1, 1) + days : serialEpoch + days + Number(days < firstTrueSerial);
  if (days < 0 || day > lastDay || (!from1904 && (days === 0 || days === firstTrueSerial - 1))) return undefined;
  return isoDate(day) + (seconds % 86_400 === 0 ? '' : ` ${clockText(seconds % 86_400)}`);
}

export function numberCell(stored: string, format: NumberFormat | undefined, from1904: boolean): InputCell {
  const value = Number(stored);
  if (!Number.isFinite(value)) return new BrokenCell(`the cell holds ${stored}, which is no number`);
  if (format?.kind === 'time') return clockText(Math.round(Math.abs(value) * 86_400));
  if (format?.kind === 'date') return dateText(value, from1904) ?? new BrokenCell(`day number ${stored} is not a date`);
  if (Math.abs(value) >= 1e15) {
    return new BrokenCell(`${stored} has over 15 digits, so the spreadsheet has rounded it. Enter it as text`);
  }
  // A spreadsheet keeps 15 digits, and the rest are noise from binary fractions.
  const text = String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  const plain = text.includes('e') ? (numberReadings(text)?.point ?? text) : text;
  if (format?.label && Number.isInteger(value) && value >= 0) return new NumberCell(plain, format.label(value));
  if (!format || (format.digits < 2 && format.places === 0)) return new NumberCell(plain);
  const [, sign, whole, fraction = ''] = /^(-?)(\d*)\.?(.*)$/.exec(plain) as string[];
  const places = fraction.padEnd(format.places, '0');
  return new NumberCell(plain, sign + whole.padStart(format.digits, '0') + (places && `.${places}`));
}

/** A workbook spells the characters that XML lacks as `_x001B_`. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
