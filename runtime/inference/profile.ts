/** What is known of a column after a pass over it, in memory that does not grow with the input. */
import { checkDigitFault } from '../values/check-digits.js';
import { cleanText } from '../values/read.js';
import { agreedDay, speltDate } from '../exchange/cells/dates.js';
import { Evidence } from '../exchange/cells/evidence.js';
import { meansAbsent, numberReadings } from '../exchange/cells/numbers.js';
import { unbracketed } from '../exchange/cells/text.js';
import { speltTime, splitDatetime } from '../exchange/cells/times.js';
import { BrokenCell, NumberCell, type InputCell, type InputColumn } from '../exchange/format.js';
import { decimalMarks, type DecimalMark, type ReadOptions } from '../exchange/options.js';
import { ArticleCounts } from './articles.js';

const mostCodes = 12;
/** "Austen, Jane" and "Le Guin, Ursula", but not "Jane Austen, Ursula Le Guin". */
const invertedName = /^((\p{Ll}+|[DL][aeiu]|V[ao]n|St\.?) )*[^\s,]+, ?\p{L}/u;
/** Values are remembered, to find repeats, for this many records. */
export const recordsRemembered = 5000;

/** The size of a column's numbers under one decimal mark. */
export class Extent {
  digits = 0;
  /** Without trailing zeros, and with them. */
  places = 0;
  writtenPlaces = 0;
  negative = false;
  private readonly lengths = new Set<number>();
  private keepsZero = false;

  add(plain: string): void {
    const [whole, fraction = ''] = plain.replace('-', '').split('.');
    this.negative ||= plain.startsWith('-');
    this.digits = Math.max(this.digits, whole.length);
    this.places = Math.max(this.places, fraction.replace(/0+$/, '').length);
    this.writtenPlaces = Math.max(this.writtenPlaces, fraction.length);
    this.lengths.add(fraction.length);
    this.keepsZero ||= fraction.length > 1 && fraction.endsWith('0');
  }

  /** 2.10 beside 2.5: neither a float nor a fixed format is written so, but class and version numbers are. */
  get zerosMatter(): boolean {
    return this.keepsZero && this.lengths.size > 1;
  }
}

export class Profile {
  /** Records with a value, and those whose value is more than a word such as n/a. */
  filled = 0;
  meaningful = 0;
  longest = 0;
  totalLength = 0;
  repeated = false;
  spaced = false;
  /** The first cell that no field could take. */
  broken?: { readonly place: number; readonly reason: string };
  /** The values and how often each is met, until there prove to be too many for a code list. */
  distinct?: Map<string, number> = new Map();
  /** The first values, until one is repeated. */
  unrepeated?: Set<string> = new Set();
  firstRepeated?: string;
  /** Of the first values, how many there are, and how many are names with the surname first. */
  sampled = 0;
  inverted = 0;
  readonly articles = new ArticleCounts();
  /** The first of each that is found between two parts of a value, with any space that follows it. */
  readonly listMarks: Partial<Record<'|' | ';' | ',', string>> = {};

  readonly could = { flag: true, date: true, time: true, datetime: true, number: true, isbn: true, issn: true };
  readonly evidence = new Evidence();
  /** The first date, and the first number, with more than one meaning. */
  doubtfulDate?: string;
  doubtfulNumbers: string[] = [];
  /** The first number that a spreadsheet has rounded to a float. */
  rounded?: string;
  /** Every value is an ISBN, once leading zeros are restored. */
  lostZeros = false;
  shortYears = false;
  compactDates = false;
  /** Some time is written like 3:45, which may as well be a length or a verse. */
  bareTimes = false;
  /** A mark is dropped once a number rules it out. */
  readonly extents: Partial<Record<DecimalMark, Extent>> = { point: new Extent(), comma: new Extent() };
  readonly currencies = new Set<string>();
  accounting = false;

  constructor(
    readonly column: InputColumn,
    private readonly options: ReadOptions,
  ) {}

  add(cell: InputCell, place: number): void {
    const isList = Array.isArray(cell);
    this.repeated ||= isList;
    let filled = false;
    let meaningful = false;
    for (const part of isList ? (cell as InputCell[]) : [cell]) {
      if (part instanceof BrokenCell) this.broken ??= { place, reason: part.reason };
      const text = typeof part === 'string' ? cleanText(part) : part instanceof NumberCell ? part.shown : '';
      if (text === '') continue;
      if (text.includes('\0')) this.broken ??= { place, reason: 'it holds a null character' };
      filled = true;
      this.addText(text);
      if (meansAbsent(text)) continue;
      meaningful = true;
      if (this.could.date || this.could.datetime) this.addDate(text);
      if (this.could.time) this.addTime(text);
      if (this.could.number) this.addNumber(text, part instanceof NumberCell ? part : undefined);
      this.could.flag &&= /^(true|false|yes|no|y|n)$/i.test(text);
    }
    this.filled += Number(filled);
    this.meaningful += Number(meaningful);
  }

  private addText(text: string): void {
    this.longest = Math.max(this.longest, text.length);
    this.totalLength += text.length;
    this.spaced ||= text.includes(' ');
    if (this.distinct && this.distinct.set(text, (this.distinct.get(text) ?? 0) + 1).size > mostCodes)
      this.distinct = undefined;
    if (this.sampled < recordsRemembered) this.sample(text);
    if (this.unrepeated?.has(text)) this.firstRepeated = text;
    if (this.unrepeated?.has(text) || text.length > 100) this.unrepeated = undefined;
    else if (this.filled < recordsRemembered) this.unrepeated?.add(text);
    if (this.could.isbn && text !== '[]' && checkDigitFault({ scheme: 'isbn' }, unbracketed(text))) {
      this.could.isbn =
        /^\d{7,9}$|^\d{6,8}X$/i.test(text) && !checkDigitFault({ scheme: 'isbn' }, text.padStart(10, '0'));
      this.lostZeros = this.could.isbn;
    }
    if (/^\d[.,]\d+e\+?\d+$/i.test(text) && numberReadings(text)?.rounded) this.rounded ??= text;
    this.could.issn &&= !checkDigitFault({ scheme: 'issn' }, text);
  }

  private sample(text: string): void {
    this.sampled++;
    this.inverted += Number(invertedName.test(text.slice(0, 80)));
    this.articles.add(text);
    for (const mark of ['|', ';', ','] as const) {
      const at = text.indexOf(mark);
      if (at > 0 && at < text.length - 1) this.listMarks[mark] ??= text[at + 1] === ' ' ? `${mark} ` : mark;
    }
  }

  private addDate(text: string): void {
    const { dateOrder, yearsFrom } = this.options;
    const { date, time } = splitDatetime(text);
    const spelt = speltDate(date, yearsFrom);
    if (!spelt || spelt.timed || (dateOrder && !spelt.plain && spelt.readings[dateOrder] === undefined)) {
      this.could.date = this.could.datetime = false;
      return;
    }
    this.could.date &&= date === text || speltDate(text, yearsFrom)?.timed === false;
    this.could.datetime &&= time.loss === undefined;
    this.evidence.addDate(spelt);
    this.shortYears ||= spelt.shortYear;
    this.compactDates ||= /^\d+$/.test(text);
    if (agreedDay(spelt.readings) === undefined) this.doubtfulDate ??= text;
  }

  private addTime(text: string): void {
    const spelt = speltTime(text);
    this.could.time = spelt !== undefined && spelt.loss === undefined;
    this.bareTimes ||= /^\d:\d\d$/.test(text);
  }

  private addNumber(text: string, cell?: NumberCell): void {
    const readings = numberReadings(text);
    // A leading zero or plus sign, or spaces between digits, would be lost: 007, +44, 555 123.
    if (!readings || readings.rounded || /^(-?0\d|\+|\d+e\d+$)|\d \d/i.test(text)) {
      this.could.number = false;
      return;
    }
    if (cell) return decimalMarks.forEach((mark) => this.extents[mark]?.add(text));
    this.evidence.addNumber(readings);
    if (readings.currency) this.currencies.add(readings.currency);
    this.accounting ||= readings.accounting === true;
    const { point, comma } = readings;
    // One of each spelling is enough: 1,234 and 1.234.
    if (
      point &&
      comma &&
      point !== comma &&
      !this.doubtfulNumbers.some((one) => one.includes('.') === text.includes('.'))
    ) {
      this.doubtfulNumbers.push(text);
    }
    for (const mark of decimalMarks) {
      const plain = readings[mark];
      if (plain === undefined) delete this.extents[mark];
      else this.extents[mark]?.add(plain);
    }
  }
}
