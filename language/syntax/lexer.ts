/**
 * Text to tokens. A string with values in it is cut into TEMPLATE_START, TEMPLATE_MIDDLE and TEMPLATE_END, with
 * ordinary tokens between. A string ends with its line at the latest, so one open quote spoils one line.
 */
import { AstUtils, GrammarAST, type Grammar, type Lexer, type LexerResult } from 'langium';
import { reservedWords } from '../../runtime/tables/source-text.js';
import { mostProblems, problem, replacing, type Problem } from '../diagnostics/problem.js';
import { CarrelTerminals } from '../generated/ast.js';

export type LexedToken = LexerResult['tokens'][number];
type TokenType = LexedToken['tokenType'];

export interface Tokens extends LexerResult {
  readonly problems: Problem[];
}

const sticky = (pattern: RegExp): RegExp => new RegExp(pattern.source, `${pattern.flags}y`);
const wordPattern = sticky(CarrelTerminals.ID);
const spacePattern = /[^\S\r\n]+/y;
const lineCommentPattern = sticky(CarrelTerminals.SL_COMMENT);
const numberPatterns = (['DATETIME', 'DATE', 'TIME', 'DECIMAL', 'INT'] as const).map((name) => ({
  name,
  pattern: sticky(CarrelTerminals[name]),
}));

const foreignOperators = new Map([
  ['!', "Write 'not' in place of !."],
  ['%', "For a remainder, write 'mod' in place of %."],
]);

export function isName(type: TokenType): boolean {
  return type.name === 'ID' || Boolean(type.CATEGORIES?.length);
}

export class CarrelLexer implements Lexer {
  readonly definition: Record<string, TokenType> = Object.create(null);

  constructor(grammar: Grammar) {
    for (const [name, PATTERN] of Object.entries(CarrelTerminals)) this.definition[name] = { name, PATTERN };
    for (const { value } of AstUtils.streamAllContents(grammar).filter(GrammarAST.isKeyword)) {
      const mayBeName = /^\w/.test(value) && !reservedWords.has(value);
      this.definition[value] ??= { name: value, PATTERN: value, CATEGORIES: mayBeName ? [this.definition.ID] : [] };
    }
  }

  tokenize(text: string): Tokens {
    const scan = new Scan(text, this.definition);
    while (scan.offset < text.length && scan.problems.length < mostProblems) scan.next();
    scan.closeBraces();
    return { tokens: scan.tokens, hidden: scan.hidden, errors: [], problems: scan.problems };
  }
}

class Scan {
  readonly tokens: LexedToken[] = [];
  readonly hidden: LexedToken[] = [];
  readonly problems: Problem[] = [];
  offset = 0;
  private line = 1;
  private lineStart = 0;
  /** The offsets of the `{`s that are open in strings. While there are any, `}` goes back to a string's text. */
  private braces: number[] = [];

  constructor(
    private readonly text: string,
    private readonly types: Record<string, TokenType>,
  ) {}

  next(): void {
    const { text, offset } = this;
    const character = text[offset];
    if (character === '\n' || character === '\r') {
      this.closeBraces();
      this.moveOverLines(offset + (text.startsWith('\r\n', offset) ? 2 : 1));
    } else if (this.match(spacePattern)) this.offset = spacePattern.lastIndex;
    else if (character === '"' || (character === '}' && this.braces.length > 0)) this.stringPart();
    else if (character >= '0' && character <= '9') this.number();
    else if (this.match(wordPattern)) this.word(text.slice(offset, wordPattern.lastIndex));
    else if (this.match(lineCommentPattern)) this.hidden.push(this.take('SL_COMMENT', lineCommentPattern.lastIndex));
    else if (text.startsWith('/*', offset)) this.comment();
    else this.mark();
  }

  closeBraces(): void {
    if (this.braces.length > 0) this.problems.push(problem('unclosed-brace', this.range(this.braces[0], 1)));
    this.braces = [];
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  private number(): void {
    const { name, pattern } = numberPatterns.find(({ pattern }) => this.match(pattern))!;
    const image = this.text.slice(this.offset, pattern.lastIndex);
    this.tokens.push(this.take(name, pattern.lastIndex, name === 'INT' || name === 'DECIMAL' ? Number(image) : image));
  }

  private word(image: string): void {
    const isKeyword = this.types[image]?.PATTERN === image;
    const name = isKeyword ? image : (image[0] === '`' ? image.slice(1, -1) : image).normalize('NFC');
    this.tokens.push(this.take(isKeyword ? image : 'ID', this.offset + image.length, name));
  }

  private mark(): void {
    const { text, offset } = this;
    if (text.startsWith('==', offset)) {
      this.problems.push(replacing(problem('misspelt-keyword', this.range(offset, 2), '==', '='), '='));
      this.tokens.push(this.take('=', offset + 2, '='));
      return;
    }
    const image = [text.slice(offset, offset + 2), text[offset]].find((mark) => this.types[mark]);
    if (!image) {
      const character = String.fromCodePoint(text.codePointAt(offset)!);
      const range = this.range(offset, character.length);
      const advice = foreignOperators.get(character);
      this.problems.push(
        advice ? problem('written-otherwise', range, advice) : problem('unexpected-character', range, character),
      );
      this.offset += character.length;
      return;
    }
    // Only a name comes before a colon, so `optional : flag` declares a field.
    const previous = this.tokens.at(-1);
    if (image === ':' && previous && isName(previous.tokenType)) {
      previous.tokenType = this.types.ID;
      previous.tokenTypeIdx = this.types.ID.tokenTypeIdx ?? 0;
    }
    this.tokens.push(this.take(image, offset + image.length, image));
  }

  private comment(): void {
    const close = this.text.indexOf('*/', this.offset + 2);
    if (close < 0) this.problems.push(problem('unclosed-comment', this.range(this.offset, 2)));
    const start = this.offset;
    const token = this.take('ML_COMMENT', close < 0 ? this.text.length : close + 2);
    const end = this.offset;
    this.offset = start;
    this.moveOverLines(end);
    this.hidden.push({ ...token, endLine: this.line, endColumn: end - this.lineStart });
  }

  /** From a `"` or `}` to the next `"` or `{`. */
  private stringPart(): void {
    const { text, offset } = this;
    const resumes = text[offset] === '}';
    let end = offset + 1;
    for (; end < text.length && !'"{\r\n'.includes(text[end]); end++) {
      if (text[end] !== '\\') continue;
      if ('"{}\\'.includes(text[end + 1])) end++;
      else this.problems.push(problem('unknown-escape', this.range(end, 1)));
      if (this.problems.length >= mostProblems) break;
    }
    const value = text
      .slice(offset + 1, end)
      .replace(/\\(.)/g, '$1')
      .normalize('NFC');
    if (resumes) this.braces.pop();
    if (text[end] === '{') {
      this.braces.push(end);
      this.tokens.push(this.take(resumes ? 'TEMPLATE_MIDDLE' : 'TEMPLATE_START', end + 1, value));
    } else if (text[end] === '"') {
      this.tokens.push(this.take(resumes ? 'TEMPLATE_END' : 'STRING', end + 1, value));
    } else if (!resumes && this.braces.length > 0) {
      // In "No item {id" the last quote was meant to end the string, not to start another.
      this.closeBraces();
      this.tokens.push(this.take('TEMPLATE_END', offset + 1, ''));
    } else {
      this.problems.push(problem('unclosed-string', this.range(offset, end - offset)));
      this.tokens.push(this.take(resumes ? 'TEMPLATE_END' : 'STRING', end, value));
    }
  }

  private moveOverLines(end: number): void {
    for (; this.offset < end; this.offset++) {
      const character = this.text[this.offset];
      if (character === '\n' || (character === '\r' && this.text[this.offset + 1] !== '\n')) {
        this.line++;
        this.lineStart = this.offset + 1;
      }
    }
  }

  private take(type: string, end: number, payload?: string | number): LexedToken {
    const { offset, line, lineStart } = this;
    const tokenType = this.types[type];
    this.offset = end;
    return {
      image: this.text.slice(offset, end),
      startOffset: offset,
      endOffset: end - 1,
      startLine: line,
      endLine: line,
      startColumn: offset - lineStart + 1,
      endColumn: end - lineStart,
      tokenType,
      tokenTypeIdx: tokenType.tokenTypeIdx ?? 0,
      payload,
    };
  }

  private range(offset: number, length: number): Problem['range'] {
    const line = this.line - 1;
    const character = Math.max(0, offset - this.lineStart);
    return { start: { line, character }, end: { line, character: character + length } };
  }
}
