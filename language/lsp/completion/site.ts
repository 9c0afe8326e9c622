/** The place being completed: what the grammar allows there, and what a word typed there would become. */
import { AstUtils, GrammarAST, type AstNode } from 'langium';
import type { CompletionItemKind } from 'vscode-languageserver';
import type { LexedToken } from '../../syntax/lexer.js';
import type { CarrelParseResult } from '../../syntax/parser.js';
import { startOf, wantedBy } from '../../syntax/states.js';
import type { Revision } from '../revision.js';
import { following, ruleOf } from '../keywords.js';
import { isSelection } from '../../generated/ast.js';

type Continuations = CarrelParseResult['continuations'];

/** Lower ranks are listed first. */
export const ranks = { wanted: 0, name: 1, keyword: 2, rare: 3 } as const;

export interface Suggestion {
  readonly label: string;
  readonly kind: CompletionItemKind;
  readonly rank: (typeof ranks)[keyof typeof ranks];
  /** What is typed, if not the label. */
  readonly text?: string;
  /** The same with tab stops, for an editor that has them. */
  readonly snippet?: string;
  readonly summary?: string;
  readonly documentation?: string;
}

/** `add` and `free` may be variables, and the parser takes them for keywords only when it sees how they go on. */
const closings = [
  [/(?:=|\belse)\s+add\s+(?:or\s+replace\s+)?(?:[^\s.]+\.)?$/, '{}'],
  [/\bin\s+free\s+$/, 'from'],
] as const;

export interface Probe {
  readonly node: AstNode;
  readonly element: GrammarAST.AbstractElement;
}

export class CompletionSite {
  /** Where the word under the cursor starts and ends. A `#` or `@` before it is part of it. */
  readonly start: number;
  readonly end: number;
  readonly previous?: LexedToken;
  readonly startsLine: boolean;
  /** Nothing follows but a comment or a closing bracket. */
  readonly endsLine: boolean;
  /** Their nodes belong to a tree that ends at this place. */
  readonly continuations: Continuations;

  constructor(
    readonly revision: Revision,
    offset: number,
  ) {
    const { text } = revision;
    const lineStart = Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1;
    const before = text.slice(Math.max(Math.min(lineStart, offset), offset - 200), offset);
    const after = /^.*/.exec(text.slice(offset, offset + 200))![0];
    const typed = /(?:@\d*-?|[#`])?[\p{L}\p{M}\p{N}_]*$/u.exec(before)![0];
    this.start = offset - typed.length;
    this.end = offset + (typed ? /^[\p{L}\p{M}\p{N}_]*`?/u.exec(after)![0].length : 0);
    this.previous = revision.tokens.findLast(({ startOffset }) => startOffset < this.start);
    this.startsLine = !this.previous || this.previous.startOffset < lineStart;
    this.endsLine = /^\s*(?:$|\}|\/\/)/.test(after.slice(this.end - offset));
    this.continuations = continuationsAt(revision, this.start, this.previous).filter(
      (continuation) => this.previous?.image !== 'in' || !startsOnlyInterval(continuation),
    );
  }

  get typed(): string {
    return this.revision.text.slice(this.start, this.end);
  }

  /** Whether something that is already declared may be named here. */
  get takesName(): boolean {
    return this.continuations.some(
      ({ element }) =>
        GrammarAST.isCrossReference(element) || ['OutputMap', 'GivenColumn'].includes(ruleOf(element).name),
    );
  }

  get takesText(): boolean {
    return this.continuations.some(
      ({ element }) => GrammarAST.isRuleCall(element) && element.rule.ref?.name === 'STRING',
    );
  }

  /** The node that this keyword or mark would be in, if it may come here. */
  allows(word: string): AstNode | undefined {
    return this.continuations.find(({ element }) => GrammarAST.isKeyword(element) && element.value === word)?.node;
  }

  /** Puts `sample` here in the whole definition, and gives the node and the part of the grammar that take it. */
  probe(sample: string): Probe | undefined {
    const { revision, start } = this;
    const before = revision.text.slice(0, start);
    const closing = closings.find(([opening]) => opening.test(before.slice(-200)))?.[1] ?? '';
    const after = revision.text.slice(this.end).replace(/^[\p{L}\p{M}\p{N}_]+/u, '');
    const tried = revision.withText(`${before}${sample} ${closing} ${after}`);
    const leaf = tried.leaves.find(({ offset }) => offset === start);
    return leaf?.grammarSource && { node: leaf.astNode, element: leaf.grammarSource };
  }
}

function continuationsAt(revision: Revision, offset: number, previous: LexedToken | undefined): Continuations {
  const before = (end: number): Continuations => revision.withText(revision.text.slice(0, end)).parsed.continuations;
  if (previous?.image !== 'else' && previous?.image !== 'find') return before(offset);
  // The parser tells the uses of these two apart by the word after them, which is the one still to be typed.
  const uses = before(previous.startOffset).filter(
    ({ element }) => GrammarAST.isKeyword(element) && element.value === previous.image,
  );
  const required = uses.filter(({ element }) => ruleOf(element).name === 'Require');
  const others = (required.length > 0 ? required : uses).flatMap(({ element, node }) =>
    openingsOf(following(element)).map((next) => ({ element: next, node })),
  );
  return required.length > 0 ? others : [...others, ...before(offset)];
}

function openingsOf(part: GrammarAST.AbstractElement | undefined): GrammarAST.AbstractElement[] {
  return (part ? AstUtils.streamAst(part).toArray() : []).flatMap((element) => {
    const rule = GrammarAST.isRuleCall(element) ? element.rule.ref : undefined;
    if (!GrammarAST.isParserRule(rule)) return GrammarAST.isKeyword(element) ? [element] : [];
    return wantedBy({ kind: 'choice', rule: rule.name, branches: [startOf(rule)] }).map((state) => state.element);
  });
}

/** After `in`, every value and function could start `a..b`. Offering them all would bury the files and lists. */
function startsOnlyInterval({ element, node }: Continuations[number]): boolean {
  return isSelection(node) && !['Free', 'OpenDays', 'Name'].includes(ruleOf(element).name);
}
