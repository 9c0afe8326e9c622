/** One version of a definition in an editor. It shares no names with any other, and is worked out only as needed. */
import { CstUtils, type LangiumDocument, type LeafCstNode } from 'langium';
import type { Position, Range } from 'vscode-languageserver';
import { analyse, type Analysis } from '../definition.js';
import type { Definition } from '../generated/ast.js';
import type { ReadFile } from '../lowering/calendar-files.js';
import { carrelServices, documentOf } from '../module.js';
import type { Token, Tokens } from '../syntax/lexer.js';
import type { CarrelParseResult } from '../syntax/parser.js';

export class Draft {
  readonly parsed: CarrelParseResult<Definition>;
  private readonly document: LangiumDocument;
  private analysed?: Promise<Analysis>;
  private flattened?: LeafCstNode[];
  private lexed?: Tokens;

  constructor(
    readonly text: string,
    readonly readFile: ReadFile = () => undefined,
  ) {
    this.document = documentOf(text);
    this.parsed = this.document.parseResult as CarrelParseResult<Definition>;
  }

  get root(): Definition {
    return this.parsed.value;
  }

  /** The tokens and comments in order, without the tokens that were skipped after a mistake. */
  get leaves(): readonly LeafCstNode[] {
    return (this.flattened ??= CstUtils.flattenCst(this.root.$cstNode!).toArray());
  }

  /** Every token, the skipped ones too. */
  get tokens(): readonly Token[] {
    return this.lex().tokens;
  }

  get comments(): readonly Token[] {
    return this.lex().hidden;
  }

  private lex(): Tokens {
    return (this.lexed ??= carrelServices().parser.Lexer.tokenize(this.text) as Tokens);
  }

  analysis(): Promise<Analysis> {
    return (this.analysed ??= analyse(this.document, this.readFile));
  }

  /** Another text, with the same files beside it. */
  withText(text: string): Draft {
    return new Draft(text, this.readFile);
  }

  offsetAt(position: Position): number {
    return this.document.textDocument.offsetAt(position);
  }

  rangeOf(start: number, end: number): Range {
    const { textDocument } = this.document;
    return { start: textDocument.positionAt(start), end: textDocument.positionAt(end) };
  }

  /** The token under the cursor. Where the cursor lies between two, a word wins over a mark. */
  leafAt(position: Position): LeafCstNode | undefined {
    const offset = this.offsetAt(position);
    const touching = this.leaves.filter((leaf) => !leaf.hidden && leaf.offset <= offset && offset <= leaf.end);
    return touching.find(({ text }) => /^[\p{L}\p{N}_`]/u.test(text)) ?? touching.at(-1);
  }
}
