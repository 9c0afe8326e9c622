/**
 * One version of a definition's text, with what has been worked out about it. Langium changes a document in place at
 * each edit, but a revision stays as it is. Completion and rename also make revisions of texts that they only try out.
 */
import { CstUtils, TextDocument, type LangiumDocument, type LeafCstNode } from 'langium';
import type { Position, Range } from 'vscode-languageserver';
import { analyse, type Analysis } from '../compiler/definition.js';
import type { Definition } from '../generated/ast.js';
import type { ReadFile } from '../compiler/calendars/calendar-files.js';
import { documentOf } from '../module.js';
import type { LexedToken } from '../syntax/lexer.js';
import type { CarrelParseResult } from '../syntax/parser.js';

export class Revision {
  readonly parsed: CarrelParseResult<Definition>;
  readonly text: string;
  private readonly lines: TextDocument;
  private analysed?: Promise<Analysis>;
  private flattened?: LeafCstNode[];

  constructor(
    document: LangiumDocument,
    readonly readFile: ReadFile = () => undefined,
  ) {
    this.parsed = document.parseResult as CarrelParseResult<Definition>;
    this.text = this.root.$cstNode!.root.fullText;
    this.lines = TextDocument.create('', '', 0, this.text);
  }

  /** For a text that is in no editor. */
  static of(text: string, readFile?: ReadFile): Revision {
    return new Revision(documentOf(text), readFile);
  }

  get root(): Definition {
    return this.parsed.value;
  }

  /** The tokens and comments in order, without the tokens that were skipped after a mistake. */
  get leaves(): readonly LeafCstNode[] {
    return (this.flattened ??= CstUtils.flattenCst(this.root.$cstNode!).toArray());
  }

  /** Every token, the skipped ones too. */
  get tokens(): readonly LexedToken[] {
    return this.parsed.lexed.tokens;
  }

  get comments(): readonly LexedToken[] {
    return this.parsed.lexed.hidden;
  }

  analysis(): Promise<Analysis> {
    return (this.analysed ??= analyse(this.parsed, this.readFile));
  }

  /** Another text, with the same files beside it. */
  withText(text: string): Revision {
    return Revision.of(text, this.readFile);
  }

  offsetAt(position: Position): number {
    return this.lines.offsetAt(position);
  }

  rangeOf(start: number, end: number): Range {
    return { start: this.lines.positionAt(start), end: this.lines.positionAt(end) };
  }

  /** The token under the cursor. Where the cursor lies between two, a word wins over a mark. */
  leafAt(position: Position): LeafCstNode | undefined {
    const offset = this.offsetAt(position);
    const touching = this.leaves.filter((leaf) => !leaf.hidden && leaf.offset <= offset && offset <= leaf.end);
    return touching.find(({ text }) => /^[\p{L}\p{N}_`]/u.test(text)) ?? touching.at(-1);
  }
}
