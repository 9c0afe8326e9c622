/** One field's cells as values. Whatever `readValue` does not take as it stands is respelt, and then checked by it. */
import type { Field } from '../../records/field.js';
import { isNumeric } from '../../tables/field-kinds.js';
import { dayNumber, isoDate, parseIsoDate } from '../../values/dates.js';
import { splitList } from '../../values/lists.js';
import { dateFromPicture } from '../../values/pictures.js';
import { cleanText, readValue } from '../../values/read.js';
import { datetimeFromPicture, timeFromPicture } from '../../values/time-pictures.js';
import { isoDatetime, isoTime } from '../../values/times.js';
import { Misfit, quoted, type Value } from '../../values/value.js';
import { BrokenCell, NumberCell, type InputCell } from '../format.js';
import type { DecimalMark, ReadOptions } from '../options.js';
import { agreedDay, ordersOf, speltDate } from './dates.js';
import type { Evidence } from './evidence.js';
import { assumedMark, meansAbsent, numberReadings, type NumberReadings } from './numbers.js';
import { mendStandardNumber, roundedNumber } from './standard-numbers.js';
import { speltTime, splitDatetime } from './times.js';

/** Thrown for a value with two meanings. The message names them, and the flag that chooses. */
export class Doubt extends Error {}

interface Witnesses {
  readonly own: Evidence;
  readonly all: readonly Evidence[];
}

const centuryAdvice = 'Say where the years start, as in --years-from 1950';

type Respelt = string | undefined | Misfit;

export class CellReader {
  /** What the whole input shows. It is gathered only after a Doubt. */
  witnesses?: Witnesses;
  private readonly isNumeric: boolean;
  /** A whole number that is not shown or punched with zeros before it. */
  private readonly losesZeros: boolean;
  private readonly notesGiven = new Set<string>();
  private currency?: string;

  constructor(
    readonly field: Field,
    private readonly options: ReadOptions,
    private readonly usualMark?: DecimalMark,
  ) {
    this.isNumeric = isNumeric(field.type);
    const { card, tag, onOutput } = field.descriptor;
    this.losesZeros = field.type.kind === 'number' && !card && !tag && !onOutput.picture;
  }

  read(cell: InputCell): Value | Misfit {
    if (this.losesZeros && typeof cell === 'string' && cell[0] === '0') this.noteZeros(cell);
    // Nearly every cell is plain. A point is not: in some files 1.000 is a thousand.
    if (typeof cell === 'string' && !(this.isNumeric && cell.includes('.'))) {
      const value = readValue(this.field, cell);
      if (!(value instanceof Misfit)) return value;
    }
    const texts = this.partsOf(cell).map((part) => this.respell(part));
    const misfit = texts.find((text) => text instanceof Misfit);
    if (misfit || this.field.type.repeated) return misfit ?? readValue(this.field, texts);
    const present = texts.filter((text) => text !== undefined);
    if (present.length > 1) return new Misfit(`there are ${present.length} values, and the field is not repeated`);
    return readValue(this.field, present[0]);
  }

  observe(cell: InputCell, evidence: Evidence): void {
    for (const part of this.partsOf(cell)) {
      if (typeof part !== 'string') continue;
      const { kind } = this.field.type;
      const written = kind === 'datetime' ? splitDatetime(part.trim()).date : kind === 'date' && part.trim();
      const date = written && speltDate(written, this.options.yearsFrom);
      if (date) evidence.addDate(date);
      const number = this.isNumeric && numberReadings(part.trim());
      if (number) evidence.addNumber(number);
    }
  }

  private partsOf(cell: InputCell): readonly InputCell[] {
    if (Array.isArray(cell)) return cell;
    const { type, descriptor } = this.field;
    return type.repeated && typeof cell === 'string' ? splitList(cell, descriptor) : [cell];
  }

  private respell(cell: InputCell): Respelt {
    if (cell === undefined) return undefined;
    if (cell instanceof BrokenCell) return new Misfit(cell.reason);
    if (cell instanceof NumberCell) return this.isNumeric ? cell.plain : this.respell(cell.shown);
    if (typeof cell !== 'string') return new Misfit('a list is not one value');
    const text = cleanText(cell);
    const { type, codes, descriptor } = this.field;
    const { check } = descriptor.onInput;
    if (text === '') return undefined;
    if ((type.kind === 'text' && !check) || codes?.has(text)) return text;
    if (codes) return this.code(text) ?? (meansAbsent(text) ? this.absent(text) : text);
    if (meansAbsent(text)) return this.absent(text);
    if (type.kind === 'date') return this.date(text);
    if (type.kind === 'time') return this.time(text);
    if (type.kind === 'datetime') return this.datetime(text);
    if (this.isNumeric) return this.number(text);
    if ((check?.scheme !== 'isbn' && check?.scheme !== 'issn') || !(readValue(this.field, text) instanceof Misfit)) {
      return text;
    }
    const mended = mendStandardNumber(check, text, descriptor.length);
    if (!mended || mended instanceof Misfit) return mended ?? text;
    this.note(mended.how, `${mended.how}, so ${quoted(text)} is ${mended.text}`);
    return mended.text;
  }

  private note(topic: string, message: string): void {
    if (!this.notesGiven.has(topic)) this.options.note?.(`in ${this.field.name}, ${message}`);
    this.notesGiven.add(topic);
  }

  private noteZeros(text: string): void {
    if (this.notesGiven.has('zeros') || !/^0\d+$/.test(text)) return;
    this.note(
      'zeros',
      `leading zeros are dropped, so ${quoted(text)} is ${BigInt(text)}. A text field would keep them`,
    );
  }

  private absent(text: string): undefined {
    this.note(text, `${quoted(text)} is taken as no value`);
    return undefined;
  }

  /** A code in the other case, or its meaning, so long as only one code answers to it. */
  private code(text: string): string | undefined {
    const entries = [...(this.field.codes ?? [])];
    const wanted = text.normalize('NFKC').toLowerCase();
    const byCode = entries.filter(([code]) => code.toLowerCase() === wanted);
    const found = byCode.length > 0 ? byCode : entries.filter(([, meaning]) => meaning.toLowerCase() === wanted);
    return found.length === 1 ? found[0][0] : undefined;
  }

  private number(text: string): Respelt {
    if (!this.options.decimal && /^-?\d+(\.\d\d?)?$/.test(text)) return text;
    const readings = numberReadings(text);
    // Among whole numbers, (1998) and 1998- are years far more often than debts.
    if (!readings || (readings.accounting && this.field.type.kind === 'number')) return text;
    if (readings.rounded) {
      return roundedNumber(text, this.field.descriptor.onInput.check?.scheme === 'isbn' ? 'an ISBN' : 'a number');
    }
    this.currency ??= readings.currency;
    if (readings.currency && readings.currency !== this.currency) {
      return new Misfit(`${quoted(text)} is in ${readings.currency}, and earlier amounts are in ${this.currency}`);
    }
    const { decimal } = this.options;
    if (decimal) return readings[decimal] ?? new Misfit(`${quoted(text)} is not a number with a decimal ${decimal}`);
    const { point, comma } = readings;
    return point && comma && point !== comma ? readings[this.markFor(text, readings)] : (point ?? comma);
  }

  private markFor(text: string, { point, comma }: NumberReadings): DecimalMark {
    const marks = this.witnesses?.own.marksAmong(this.witnesses.all);
    if (marks?.length === 1) return marks[0];
    const assumed = marks?.length === 0 && assumedMark(text, this.field.type.places ?? 0, this.usualMark);
    if (assumed) return assumed;
    throw new Doubt(`${quoted(text)} is ${point} with --decimal point, and ${comma} with --decimal comma. Say which`);
  }

  private time(text: string): Respelt {
    const { picture } = this.field.descriptor.onInput;
    const typed = picture === undefined ? undefined : timeFromPicture(text, picture);
    const spelt = typed === undefined ? speltTime(text) : { minutes: typed };
    if (spelt) return spelt.loss ? new Misfit(`${quoted(text)} ${spelt.loss}`) : isoTime(spelt.minutes);
    const hint = /^0[.,]\d+$/.test(text)
      ? "If it is a spreadsheet's part of a day, format the column as times"
      : 'Write it as 09:30 or 9:30 am';
    return new Misfit(`${quoted(text)} is not a time. ${hint}`);
  }

  private datetime(text: string): Respelt {
    // A picture serves a file only if it gives the whole year.
    const { picture } = this.field.descriptor.onInput;
    const typed =
      picture?.includes('YYYY') && !this.options.dateOrder ? datetimeFromPicture(text, picture, 0) : undefined;
    if (typed !== undefined) return isoDatetime(typed);
    const { date, time } = splitDatetime(text);
    if (time.loss) return new Misfit(`${quoted(text)} ${time.loss}`);
    if (speltDate(date, this.options.yearsFrom)?.timed !== false) {
      const hint = /^\d{5}([.,]\d+)?$/.test(text)
        ? ". If it is a spreadsheet's count of days, format the column as dates"
        : '';
      return new Misfit(`${quoted(text)} is not a date and time${hint}`);
    }
    const day = this.date(date);
    return typeof day === 'string' ? `${day}T${isoTime(time.minutes)}` : day;
  }

  private date(text: string): Respelt {
    const typed = this.field.type.kind === 'date' ? this.typedDate(text) : undefined;
    if (typed !== undefined) return isoDate(typed);
    const { dateOrder, yearsFrom } = this.options;
    const spelt = speltDate(text, yearsFrom);
    if (!spelt) {
      const hint = /^\d{5}$/.test(text) ? ". If it is a spreadsheet's count of days, format the column as dates" : '';
      return new Misfit(`${quoted(text)} is not a date${hint}`);
    }
    if (spelt.timed) return new Misfit(`${quoted(text)} has a time of day, which a date field would lose`);
    if (spelt.shortYear && yearsFrom === undefined) {
      throw new Doubt(`${quoted(text)} does not give its century. ${centuryAdvice}`);
    }
    const { readings, plain } = spelt;
    if (dateOrder && !plain) {
      const day = readings[dateOrder];
      return day === undefined ? new Misfit(`${quoted(text)} is not a date in the order ${dateOrder}`) : isoDate(day);
    }
    const orders = this.witnesses?.own.ordersAmong(this.witnesses.all);
    const day = agreedDay(readings) ?? (orders && agreedDay(readings, [...orders]));
    if (day !== undefined) return isoDate(day);
    const meanings = ordersOf(readings).map(
      (order) => `${isoDate(readings[order] as number)} with --date-order ${order}`,
    );
    const disagreement = orders?.length === 0 ? 'The other dates are in more than one order. ' : '';
    throw new Doubt(`${quoted(text)} is ambiguous: it is ${meanings.join(', and ')}. ${disagreement}Say which`);
  }

  /** A `typed` picture settles the order, unless a flag does. One with no year suits a terminal, but not a file. */
  private typedDate(text: string): number | undefined {
    const { picture } = this.field.descriptor.onInput;
    const { dateOrder, yearsFrom, today = '' } = this.options;
    if (!picture?.includes('Y') || (dateOrder && /\D/.test(text))) return undefined;
    const [period, yearsToMiddle] = picture.includes('YY') ? ['century', 49] : ['decade', 4];
    const middle = yearsFrom === undefined ? parseIsoDate(today) : dayNumber(yearsFrom + yearsToMiddle, 1, 1);
    const day = dateFromPicture(text, picture, middle ?? 0);
    if (day === undefined || yearsFrom !== undefined || picture.includes('YYYY')) return day;
    if (middle === undefined) throw new Doubt(`${quoted(text)} does not give its ${period}. ${centuryAdvice}`);
    this.note(
      'century',
      `years are taken as the nearest to today, so ${quoted(text)} is ${isoDate(day)}. ${centuryAdvice}`,
    );
    return day;
  }
}
