/** People keep a second table under the first: the readers under the books. Its rows are not records of the first. */
import { cellText } from '../cells/text.js';
import type { InputCell, RawRecord } from '../format.js';
import { filledCells } from './heading-row.js';
import { countTopics } from './vocabulary.js';

const isWord = (text: string): boolean => text.length <= 40 && /\p{L}/u.test(text) && !/\d{3}/.test(text);

function isDigitAt(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code >= 0x30 && code <= 0x39;
}

/** It starts with a digit, or has one before its last two characters, which ISBN13 has not. */
function isNumbered(cell: InputCell): boolean {
  if (typeof cell !== 'string') return cell !== undefined;
  return cell !== '' && (isDigitAt(cell, 0) || (cell.length > 2 && isDigitAt(cell, cell.length - 3)));
}

/** A gap, a caption, headings and a first record. */
const rowsHeld = 3;

/** Passes rows on until another table starts. A few are held back after each empty row, until it is clear whose they are. */
export class TableEnd {
  /** The headings of the next table, once they have been met. */
  next?: RawRecord;
  private held?: RawRecord[];
  /** The columns in which each of the first records has a digit. */
  private numbered?: number[];
  private seen = 0;

  /** `width` is the number of the first table's headings. */
  constructor(private readonly width: number) {}

  gap(records: RawRecord[]): void {
    if (this.seen === 0 || this.next) return;
    // A caption may have an empty row under it.
    if (this.held?.length === 1 && this.isCaption(this.held[0])) return;
    this.release(records);
    this.held = [];
  }

  /** Adds to `records` the rows that are now known to be the first table's. */
  take(row: RawRecord, records: RawRecord[]): void {
    if (this.seen > 0 && this.isPlainlyHeadings(row)) {
      this.held = this.held?.filter((each) => !this.isCaption(each));
      this.release(records);
      this.next = row;
    } else if (!this.held) this.pass(row, records);
    else {
      const { held } = this;
      held.push(row);
      const [headings, first] = this.isCaption(held[0]) ? held.slice(1) : held;
      if (first && this.headsOtherRows(headings, first)) [this.next, this.held] = [headings, undefined];
      else if (first || held.length === rowsHeld) this.release(records);
    }
  }

  release(records: RawRecord[]): void {
    for (const row of this.held ?? []) this.pass(row, records);
    this.held = undefined;
  }

  private pass(row: RawRecord, records: RawRecord[]): void {
    records.push(row);
    if (this.seen++ < 50 && !row.fault)
      this.numbered = (this.numbered ?? [...row.cells.keys()]).filter((at) => /\d/.test(cellText(row.cells[at])));
  }

  private isCaption(row: RawRecord): boolean {
    return this.width > 1 && filledCells(row).length === 1;
  }

  private isPlainlyHeadings(row: RawRecord): boolean {
    // This is asked of every row, and nearly every record has a number in it.
    if (row.cells.some(isNumbered)) return false;
    const texts = filledCells(row);
    return texts.length > 1 && countTopics(texts) >= Math.max(2, Math.min(3, texts.length / 2));
  }

  /** Headings in words that are not known still show: they have another width, and stand where the first table has numbers. */
  private headsOtherRows(row: RawRecord, next: RawRecord): boolean {
    const texts = filledCells(row);
    const widthOf = ({ cells }: RawRecord): number => cells.findLastIndex((cell) => cellText(cell) !== '') + 1;
    const isOverNumbers = this.seen > 1 && this.numbered?.some((at) => /^\D+$/.test(cellText(row.cells[at])));
    const isOwnShape = texts.length === widthOf(row) && texts.length === widthOf(next) && texts.length !== this.width;
    return (
      texts.length > 1 &&
      texts.every(isWord) &&
      isOwnShape &&
      isOverNumbers === true &&
      /\d/.test(filledCells(next).join())
    );
  }
}
