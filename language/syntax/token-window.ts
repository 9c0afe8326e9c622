/** The parser's place in the tokens, and the questions that it asks about those nearby. */
import { isName, type LexedToken } from './lexer.js';

/** The tokens around the one being decided, which is at distance 0. */
export class TokenWindow {
  index = 0;
  private declared?: Set<string>;

  constructor(readonly tokens: readonly LexedToken[]) {}

  token(distance: number): LexedToken | undefined {
    return this.tokens[this.index + distance];
  }

  is(distance: number, ...images: string[]): boolean {
    return images.includes(this.token(distance)?.image ?? '');
  }

  isName(distance: number): boolean {
    const token = this.token(distance);
    return token !== undefined && isName(token.tokenType);
  }

  startsLine(distance: number): boolean {
    return this.token(distance)?.startLine !== this.token(distance - 1)?.startLine;
  }

  /** The tokens from that distance to the end of the line. Of a very long line, only the first are given. */
  restOfLine(distance: number): LexedToken[] {
    const first = Math.max(0, this.index + distance);
    const tokens = this.tokens.slice(first, first + longestLookAhead);
    return tokens.filter(({ startLine }) => startLine === tokens[0].startLine);
  }

  /** The distance just past a name and its members, or undefined if no name is there. */
  pastPath(distance: number): number | undefined {
    if (!this.isName(distance)) return undefined;
    return this.is(distance + 1, '.') && this.isName(distance + 2) ? distance + 3 : distance + 1;
  }

  /** Whether the text ends in the path that starts there, or before it. Completion asks what may come next in such a text. */
  endsInPath(distance: number): boolean {
    const next = !this.isName(distance) ? distance : this.is(distance + 1, '.') ? distance + 2 : distance + 1;
    return this.token(next) === undefined;
  }

  declares(keyword: 'file' | 'calendar', name: string): boolean {
    this.declared ??= new Set(
      this.tokens.flatMap((token, index) =>
        token.image === '#' && index >= 2 ? [`${this.tokens[index - 2].image} ${this.tokens[index - 1].image}`] : [],
      ),
    );
    return this.declared.has(`${keyword} ${name}`);
  }

  /** Whether a declaration plainly starts here. Reading goes on from such a place after a mistake. */
  startsDeclaration(distance = 0): boolean {
    if (this.is(distance, 'customer')) return this.is(distance + 1, 'on') && this.is(distance + 3, '{');
    if (this.is(distance, 'scenario')) {
      return (
        this.startsLine(distance) && this.token(distance + 1)?.tokenType.name === 'STRING' && this.is(distance + 2, '{')
      );
    }
    if (this.is(distance, 'public', 'role')) return this.startsRole(distance);
    // A field or variable called `setup` may come before a step such as `output { … }`.
    if (this.is(distance, 'setup')) {
      return (
        this.token(distance)!.startColumn === 1 &&
        !this.startsLine(distance + 1) &&
        this.isName(distance + 1) &&
        this.is(distance + 2, '{') &&
        this.is(distance + 3, 'on', 'run', 'expect', 'do') &&
        !this.is(distance + 4, ',', '}', '=', '.')
      );
    }
    const heading = headings.get(this.token(distance)?.image ?? '');
    if (!heading || !this.isName(distance + 1)) return false;
    const lacksNumber = this.startsLine(distance) && this.is(distance + 2, ...(heading.afterNumber ?? []));
    return this.is(distance + 2, heading.afterName) || lacksNumber;
  }

  /** A field or variable called `role` may come before a step such as `output { … }`. */
  private startsRole(distance: number): boolean {
    const name = distance + (this.is(distance, 'public') ? 2 : 1);
    return (
      this.token(distance)!.startColumn === 1 &&
      this.is(name - 1, 'role') &&
      this.isName(name) &&
      !this.startsLine(name) &&
      !this.is(name, 'output') &&
      this.is(name + 1, '{', 'label')
    );
  }
}

const longestLookAhead = 100;

/** By its keyword: what follows a declaration's name, and what would follow it if the number were left out. */
const headings = new Map<string, { afterName: string; afterNumber?: string[] }>([
  ['type', { afterName: '=' }],
  ['calendar', { afterName: '#', afterNumber: ['{', 'like'] }],
  ['file', { afterName: '#', afterNumber: ['{'] }],
  ['transaction', { afterName: '@', afterNumber: ['on', '{'] }],
  ['steps', { afterName: '(' }],
  ['report', { afterName: 'of' }],
]);
