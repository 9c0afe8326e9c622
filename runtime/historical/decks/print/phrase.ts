/** The parts of one print-control statement. A word that is not being looked for is noise, and is passed over. */
import { quoted } from '../../../values/value.js';
import { rootTags } from '../code-trees.js';
import { DeckError } from '../completion.js';
import type { ItemRules } from '../items.js';
import { pageShape } from '../printer.js';
import { isSymbol, numberOf, wordOf, type DeckStatement, type DeckToken } from '../statements.js';
import type { Text, TextPart } from './instructions.js';

export class Phrase {
  private readonly tokens: DeckToken[];
  /** Of the last token taken. */
  private card: number;

  constructor(
    statement: DeckStatement,
    private readonly rules: ItemRules,
    private readonly placeOf: (card: number) => string,
  ) {
    this.tokens = statement.tokens.toReversed();
    this.card = statement.card;
  }

  get place(): string {
    return this.placeOf(this.card);
  }

  /** What has not been taken. */
  get rest(): DeckToken[] {
    return this.tokens.toReversed();
  }

  fault(reason: string): DeckError {
    return new DeckError(reason, this.place);
  }

  take(): DeckToken | undefined {
    const token = this.tokens.pop();
    this.card = token?.card ?? this.card;
    return token;
  }

  /** The next token that is a number, a string, a symbol or one of `keywords`. It is not taken. */
  peek(...keywords: string[]): DeckToken | undefined {
    for (let next; (next = this.tokens.at(-1)); this.take()) {
      if (next.kind !== 'word' || numberOf(next) !== undefined || keywords.includes(wordOf(next))) return next;
    }
    return undefined;
  }

  takesSymbol(symbol: string): boolean {
    return isSymbol(this.peek(), symbol) && this.take() !== undefined;
  }

  /** The next number, if one comes before any string or symbol. */
  number(what: string, least = 1, most: number = pageShape.columns): number | undefined {
    const number = numberOf(this.peek());
    if (number === undefined) return undefined;
    const { text } = this.take() as DeckToken;
    if (number < least || number > most) throw this.fault(`${what} must be from ${least} to ${most}, not ${text}`);
    return number;
  }

  needsNumber(what: string, least?: number, most?: number): number {
    const number = this.number(what, least, most);
    if (number === undefined) throw this.fault(`${what} is missing`);
    return number;
  }

  /** Nothing but noise may be left. */
  finish(): void {
    const extra = this.peek() && this.take();
    if (extra) throw this.fault(`${quoted(extra.text)} is out of place. Is a ; missing?`);
  }

  /** An element or literal, or several in brackets with gaps between them. */
  text(): Text {
    if (!this.takesSymbol('(')) return [this.part()];
    const parts = [this.part()];
    while (!this.takesSymbol(')')) {
      if (!this.peek()) throw this.fault('a ) is missing');
      parts.push(' '.repeat(this.needsNumber('the gap between two elements')), this.part());
    }
    return parts;
  }

  private part(): TextPart {
    if (this.peek()?.kind === 'string') return (this.take() as DeckToken).text;
    if (!this.takesSymbol('#')) throw this.fault('an element is missing, such as #601');
    const token = this.take();
    if (wordOf(token) === 'TODAY') return { today: true };
    const tag = numberOf(token) ?? 0;
    const single = this.rules.at(tag);
    const element = single ?? this.rules.rangeAfter(tag);
    if (!element) throw this.fault(`there is no element ${quoted(`#${token?.text ?? ''}`)}`);
    const decoded = wordOf(this.peek('DECODED', 'STOP')) === 'DECODED' && this.take() !== undefined;
    const decodable = tag === element.first || element.field.type.repeated;
    if (decoded && !(single && decodable && rootTags.includes(element.first))) {
      throw this.fault(`#${tag} cannot be DECODED. These can: #100, #200, #203, #300, and each of #401 to #499`);
    }
    return { element, tag: single && tag, decoded };
  }
}
