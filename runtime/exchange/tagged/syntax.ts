/**
 * The tagged format as it is written, whatever the tags mean:
 *
 *   #100 D0544£ #601 LEWIS H.D.£ #900 £ *
 *
 * An element is a tag, its text and `£`, and an item ends with `*`. Cards are read as one strip, so either may cross them.
 */
import { limits } from '../../limits.js';
import { cleanText } from '../../values/read.js';
import { quoted } from '../../values/value.js';
import { recordLimit } from '../format.js';

export const cardColumns = 80;
/** The rest of a numbered card is its number. */
export const numberedColumns = 72;

export interface WrittenElement {
  readonly tag: number;
  /** Empty for a null element. */
  readonly text: string;
  readonly card: number;
}

export interface ItemFault {
  readonly card: number;
  readonly reason: string;
}

export interface WrittenItem {
  readonly card: number;
  readonly lastCard: number;
  /** All of it but the closing `*`. */
  readonly text: string;
  /** As far as the first fault. */
  readonly elements: readonly WrittenElement[];
  /** The word DELETE, or BATCH, stands among the elements. */
  readonly deletion: boolean;
  readonly batch: boolean;
  readonly fault?: ItemFault;
  /** The file ends before its `*`. */
  readonly unended?: boolean;
}

/** The first columns of a card. One that is read to its last column is never cut, however long it is. */
export function columnsTo(line: string, column: number): string {
  return column >= cardColumns || line.length <= column ? line : [...line].slice(0, column).join('');
}

/** What a card adds to the strip. One that is full runs on into the next; the blank end of any other is one space. */
export function stripOf(line: string, column: number): string {
  const text = columnsTo(line, column).trimEnd();
  return text.length >= column && text.length <= 2 * column && [...text].length === column ? text : `${text} `;
}

function escaped(text: string): string {
  return text.replace(/[#£*\\␊␍\n\r]/g, (sign) => (sign === '\n' ? '␊' : sign === '\r' ? '␍' : `\\${sign}`));
}

function unescaped(text: string): string {
  return text.replace(/\\([#£*\\␊␍])|[␊␍]/g, (sign, literal?: string) => literal ?? (sign === '␊' ? '\n' : '\r'));
}

/** An item's elements and its `*`, each as it is written. */
export function writtenParts(elements: Iterable<readonly [number, string]>, deletion = false): string[] {
  const parts = Array.from(elements, ([tag, text]) => `#${tag} ${escaped(text)}£`);
  return deletion ? [...parts, 'DELETE£', '*'] : [...parts, '*'];
}

/** The items of a file to be expanded may have a selection statement among them. */
export function isSelection(text: string): boolean {
  return /^\s*SELECT\b/i.test(text);
}

/** Where the `£`, `#` or end that stops an element's text is. */
function textEnd(text: string, from: number): number {
  let at = from;
  while (at < text.length && text[at] !== '£' && text[at] !== '#') at += text[at] === '\\' ? 2 : 1;
  return Math.min(at, text.length);
}

const opening = /\s*(?:#\s*(\d+)|(DELETE|BATCH)(?![\p{L}\p{N}])\s*£?|(\S))/iuy;

/** Takes a strip a card at a time, and gives back the items that each completes. */
export class ItemReader {
  private text = '';
  /** Where in `text` each of the item's cards starts. */
  private starts: { readonly at: number; readonly card: number }[] = [];
  private afterBackslash = false;
  private tooLong = false;
  /** In a selection statement, quotes protect a `*`. Undefined until the item has begun. */
  private selecting?: boolean;

  /** Spaces between a tag and its text are optional, so text may start with a digit only where tags have one length. */
  constructor(private readonly tagDigits?: number) {}

  add(strip: string, card: number): WrittenItem[] {
    const items: WrittenItem[] = [];
    let from = 0;
    for (let at = 0; at < strip.length; at++) {
      const sign = strip[at];
      const literal = this.afterBackslash;
      this.afterBackslash = !literal && sign === '\\';
      if (sign === "'" && (this.selecting ?? isSelection(strip.slice(from))))
        at = Math.max(at, strip.indexOf("'", at + 1));
      if (sign !== '*' || literal) continue;
      this.keep(strip.slice(from, at), card);
      items.push(this.finish(card));
      from = at + 1;
    }
    this.keep(strip.slice(from), card);
    return items;
  }

  /** An item that the file leaves open. */
  end(): WrittenItem[] {
    const last = this.starts.at(-1);
    if (!last) return [];
    const item = this.finish(last.card);
    return [
      { ...item, unended: true, fault: item.fault ?? { card: item.card, reason: 'the last item has no * at its end' } },
    ];
  }

  private keep(piece: string, card: number): void {
    const text = this.text === '' ? piece.trimStart() : piece;
    this.tooLong ||= this.text.length + text.length > limits.recordBytes;
    if (text === '' || (this.tooLong && this.starts.length > 0)) return;
    this.starts.push({ at: this.text.length, card });
    this.selecting ??= isSelection(text);
    this.text += text;
  }

  private finish(lastCard: number): WrittenItem {
    const item = this.parse(lastCard);
    [this.text, this.starts, this.tooLong, this.selecting] = ['', [], false, undefined];
    return item;
  }

  private parse(lastCard: number): WrittenItem {
    const { text, starts } = this;
    const elements: WrittenElement[] = [];
    const item = { card: starts[0]?.card ?? lastCard, lastCard, text, elements, deletion: false, batch: false };
    if (this.tooLong) return { ...item, fault: { card: item.card, reason: `the item is over ${recordLimit}` } };
    const tags = new Set<number>();
    let current = 0;
    for (let at = 0; ;) {
      opening.lastIndex = at;
      const found = opening.exec(text);
      if (!found) return item;
      const [whole, digits, word] = found;
      const start = at + whole.length - whole.trimStart().length;
      while (starts[current + 1]?.at <= start) current++;
      const { card } = starts[current];
      const faulty = (reason: string): WrittenItem => ({ ...item, fault: { card, reason } });
      at += whole.length;
      if (word) {
        item[word.toUpperCase() === 'BATCH' ? 'batch' : 'deletion'] = true;
        continue;
      }
      if (!digits) return faulty(`${quoted(text.slice(start).trim())} does not start with a tag, such as #100`);
      const number = digits.slice(0, this.tagDigits);
      const tag = Number(number);
      const from = at - digits.length + number.length;
      const end = textEnd(text, from);
      if (text[end] !== '£') return faulty(`#${number} has no £ after ${quoted(text.slice(from, end).trim())}`);
      if (tags.has(tag)) return faulty(`#${number} comes twice in one item. Is a * missing?`);
      tags.add(tag);
      elements.push({ tag, text: cleanText(unescaped(text.slice(from, end))), card });
      at = end + 1;
    }
  }
}
