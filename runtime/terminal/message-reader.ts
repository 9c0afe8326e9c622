/** Cuts a transmission into messages, wherever its pieces happen to end. */
import { limits } from '../limits.js';
import { encodeUtf8 } from '../values/bytes.js';
import { opensQuotes } from './quoting.js';

export interface TypedMessage {
  readonly line: number;
  /** Trimmed, and without control characters or its colon. A paper-tape ending is still there. */
  readonly text: string;
  readonly endedByColon: boolean;
  /** Why it cannot be read. */
  readonly fault?: string;
  /** What follows its colon on the same line, where that may be the rest of a value and not a message. */
  next?: TypedMessage;
}

/** Knows which colons belong to a value, and so do not end their message. */
export interface ColonJudge {
  /** Hears each message as it is completed. */
  note(message: string): void;
  /** `before` is the message as far as the colon. */
  isInValue(before: string): boolean;
}

/** The judge reads the message again at each colon, so there must be an end to them. */
const mostColonsInValues = 500;
const delimiters = /[:"\p{Cc}\ufeff]/gu;
/** A Teletype sends this after the colon that ends a message. */
const xOff = '\x13';
const tooLong = `The message is longer than ${limits.messageBytes / 1024 / 1024} MB, which is the limit`;
const tooManyTimes = `The message has more than ${mostColonsInValues} times. Put the list in double quotes`;

/** Not a code, customer, comment or ending. */
function isFields(text: string): boolean {
  return text !== '' && !/^([@*/]|END\s*\/\s*$)/i.test(text);
}

/** Whether the colon between two texts reads as part of a time, a web address, or a title and its subtitle. */
function readsAsOneValue(before: string, after: string, isSpaced: boolean): boolean {
  if (!isFields(before)) return false;
  if (isSpaced) return isFields(after);
  const end = before.slice(-5);
  if (/https?$/i.test(end)) return after.startsWith('/');
  return /(^|\D)\d\d?$/.test(end) && /^[0-5]/.test(after);
}

export class MessageReader {
  /** A message whose `next` has begun to arrive. It cannot be judged without the rest. */
  private waiting: TypedMessage[] = [];
  private line = 1;
  private text = '';
  /** The last character of `text`, and whether it is a comment. Asking a string that is still growing would copy it. */
  private last = '';
  private inComment = false;
  private startsWithSpace = false;
  private inQuotes = false;
  private overflowed = false;
  private lineHasMessage = false;
  private afterReturn = false;
  private colonsInValues = 0;

  constructor(private readonly judge: ColonJudge) {}

  /** The messages that this piece completes. A blank line is a message with no text and no colon. */
  read(piece: string): TypedMessage[] {
    const messages = this.waiting.splice(0);
    let start = 0;
    for (const { 0: mark, index } of piece.matchAll(delimiters)) {
      this.keep(piece.slice(start, index));
      start = index + 1;
      const { startsWithSpace } = this;
      const message = this.meet(mark);
      if (!message) continue;
      const before = this.mayRunOn(messages.at(-1), message, startsWithSpace);
      if (before) before.next = message;
      messages.push(message);
    }
    this.keep(piece.slice(start));
    const unfinished = { line: this.line, text: this.text };
    if (this.mayRunOn(messages.at(-1), unfinished, this.startsWithSpace)) this.waiting = messages.splice(-1);
    return messages;
  }

  /** The last message, where the input ends without ending it. */
  end(): TypedMessage[] {
    return this.text === '' ? [] : this.read('\n');
  }

  /** Gives `before` if `after` may be the rest of its last value. */
  private mayRunOn(
    before: TypedMessage | undefined,
    after: Pick<TypedMessage, 'line' | 'text'>,
    isSpaced: boolean,
  ): TypedMessage | undefined {
    const isAdjacent = before?.endedByColon === true && before.line === after.line;
    return isAdjacent && readsAsOneValue(before.text, after.text, isSpaced) ? before : undefined;
  }

  private meet(mark: string): TypedMessage | undefined {
    if (mark === '\r' || mark === '\n') return this.endLine(mark);
    if (mark === ':' && !this.inQuotes && !this.inComment && !this.colonIsInValue()) return this.take(true);
    if (mark === xOff && this.inComment && this.last === ':') return this.take(false);
    if (mark === '"' && !this.inComment) this.inQuotes = !this.inQuotes && opensQuotes(this.last);
    if (mark === '"' || mark === ':') this.keep(mark);
    else if (mark === '\t') this.keep(' ');
    return undefined;
  }

  private colonIsInValue(): boolean {
    const followsDigit = this.last >= '0' && this.last <= '9';
    if (!followsDigit || this.overflowed || !this.judge.isInValue(this.text)) return false;
    this.overflowed = ++this.colonsInValues > mostColonsInValues;
    return true;
  }

  private endLine(mark: string): TypedMessage | undefined {
    const completesPair = mark === '\n' && this.afterReturn;
    this.afterReturn = mark === '\r';
    if (completesPair) return undefined;
    const onlyEnding = this.lineHasMessage && (this.text === '' || this.text.trimEnd() === '/');
    const message = this.take(false);
    this.line++;
    this.lineHasMessage = false;
    return onlyEnding ? undefined : message;
  }

  private keep(more: string): void {
    if (more === '') return;
    this.afterReturn = false;
    if (this.text === '') {
      this.startsWithSpace ||= more.startsWith(' ');
      more = more.trimStart();
      this.inComment = more.startsWith('*');
    }
    this.last = more.slice(-1);
    if (this.overflowed) return;
    this.text += more;
    this.overflowed = this.text.length > limits.messageBytes;
  }

  private take(endedByColon: boolean): TypedMessage {
    const { line } = this;
    const fault = this.fault();
    const text =
      fault === tooLong || fault === tooManyTimes
        ? `${[...this.text.slice(0, 80)].slice(0, 40).join('')}…`
        : this.text.trimEnd();
    this.text = this.last = '';
    this.inQuotes = this.inComment = this.overflowed = this.startsWithSpace = false;
    this.afterReturn &&= !endedByColon;
    this.lineHasMessage = true;
    this.colonsInValues = 0;
    this.judge.note(text);
    return { line, text, endedByColon, fault };
  }

  private fault(): string | undefined {
    const { text } = this;
    if (this.colonsInValues > mostColonsInValues) return tooManyTimes;
    // No UTF-16 unit takes more than three bytes.
    const mayBeLong = text.length * 3 > limits.messageBytes;
    if (this.overflowed || (mayBeLong && encodeUtf8(text).length > limits.messageBytes)) return tooLong;
    if (this.inComment) return undefined;
    if (this.inQuotes) return 'A double quote is not closed by the end of the line';
    return text.includes('\ufffd') ? 'The message has a byte that is not UTF-8 text' : undefined;
  }
}
