/** The words, strings and symbols that commands, print control and READ's data are all made of. */
import { DeckError } from './completion.js';

export interface DeckToken {
  readonly kind: 'word' | 'string' | 'symbol';
  /** A string's is without its quotes. */
  readonly text: string;
  readonly card: number;
}

export interface DeckStatement {
  /** Without the semicolon. */
  readonly tokens: readonly DeckToken[];
  readonly card: number;
}

/** The "not" sign, as keyboards and copies have it. */
export const notSigns = '¬~^!';

/** With `@` before it, a pseudo-file. */
export const fileName = /^@?[A-Z][A-Z\d]{0,6}$/;

function language(single: string, compound: string): RegExp {
  const word = String.raw`(?:[^\s,'/${single}]|/(?!\*))+`;
  return new RegExp(String.raw`[\s,]+|/\*[^]*?\*/|'((?:[^']|'')*)'(?!')|(${compound}[${single}])|(${word})`, 'y');
}

export const languages = {
  commands: language(`;=<>()≠${notSigns}`, `[<>]=|[${notSigns}][=<>]|`),
  print: language(';()+#', ''),
  data: language(';', ''),
};

/** A word in capitals, or nothing for any other token. */
export function wordOf(token: DeckToken | undefined): string {
  return token?.kind === 'word' ? token.text.toUpperCase() : '';
}

export function isSymbol(token: DeckToken | undefined, symbol: string): boolean {
  return token?.kind === 'symbol' && token.text === symbol;
}

export function numberOf(token: DeckToken | undefined): number | undefined {
  return /^\d+$/.test(wordOf(token)) ? Number(token?.text) : undefined;
}

export class StatementReader {
  private readonly text: string;
  /** Where each card starts in `text`. */
  private readonly starts: number[] = [];
  private card = 1;
  private position = 0;

  /** `strips` are what each card adds to the text. */
  constructor(
    strips: readonly string[],
    readonly place: (card: number) => string,
  ) {
    let length = 0;
    for (const strip of strips) {
      this.starts.push(length);
      length += strip.length;
    }
    this.text = strips.join('');
  }

  /** The card that the reading has come to. */
  get lastCard(): number {
    return this.cardAt(this.position - 1);
  }

  /** Goes on to the start of a card: by default, the first that has not been read from. */
  startCard(card = this.position === 0 ? 1 : this.lastCard + 1): void {
    this.position = this.starts[card - 1] ?? this.text.length;
  }

  /** Undefined at the end of the file. */
  next(words: RegExp): DeckStatement | undefined {
    const tokens: DeckToken[] = [];
    while (this.position < this.text.length) {
      const card = this.cardAt(this.position);
      words.lastIndex = this.position;
      const found = words.exec(this.text);
      if (!found) {
        const opened = this.text[this.position] === "'" ? 'a quote' : 'a comment';
        this.position = this.text.length;
        throw new DeckError(`${opened} opens here and is never closed`, this.place(card));
      }
      this.position = words.lastIndex;
      const [, string, symbol, word] = found;
      if (symbol === ';') return { tokens, card: tokens[0]?.card ?? card };
      if (string !== undefined) tokens.push({ kind: 'string', text: string.replaceAll("''", "'"), card });
      else if (symbol ?? word) tokens.push({ kind: symbol ? 'symbol' : 'word', text: symbol ?? word, card });
    }
    if (tokens.length > 0) throw new DeckError('the statement has no ; at its end', this.place(tokens[0].card));
    return undefined;
  }

  /** Reading never goes back, so the search need not. */
  private cardAt(position: number): number {
    while (this.starts[this.card] <= position) this.card++;
    return this.card;
  }
}
