/**
 * Reads a definition by walking the grammar's states. It stands in for Langium's Chevrotain parser, which recurses too
 * deeply for 200 nested brackets and looks ahead without limit where keywords may be names. This one keeps its own
 * stack, never goes back, and after a mistake carries on at the next field, step or declaration.
 */
import {
  CstUtils,
  GrammarAST,
  GrammarUtils,
  LangiumParser,
  type AstNode,
  type LangiumCoreServices,
  type ParseResult,
  type ParserOptions,
} from 'langium';
import { assert } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { byPlace, mostProblems, problem, startOfText, type Problem } from '../diagnostics/problem.js';
import { isExpression } from '../generated/ast.js';
import { CarrelLexer, isName, type Tokens } from './lexer.js';
import { missingNumber } from './missing-numbers.js';
import { parserErrorOf, type ParserError } from './parser-errors.js';
import { commaElements, landmarksAhead, lineElements } from './recovery.js';
import { items, openingsOf, startOf, wantedBy } from './states.js';
import type { CallState, ChoiceState, ParserState, TokenState } from './states.js';
import { brokenStretches, type BrokenStretch } from './stretches.js';
import { placeOf, syntaxProblem } from './syntax-problems.js';
import { TokenWindow } from './token-window.js';
import { TreeBuilder } from './tree-builder.js';

export interface CarrelParseResult<T = AstNode> extends ParseResult<T> {
  /** The syntax mistakes, the lexer's too. There is at most one for each declaration. */
  readonly problems: Problem[];
  /** The same mistakes, as Langium's services look for them. */
  readonly parserErrors: ParserError[];
  /** Every token and comment, with those that were skipped after a mistake. */
  readonly lexed: Tokens;
  readonly broken: readonly BrokenStretch[];
  /** There were too many mistakes to report, so `broken` may lack some. */
  readonly isCutShort: boolean;
  /** The lines, counted from 0, on which anything went wrong or was skipped, whether or not it was reported. */
  readonly spoiltLines: ReadonlySet<number>;
  /** The keywords, cross-references and terminals that could come next, each with the node that it would be in. */
  readonly continuations: { readonly element: GrammarAST.AbstractElement; readonly node: AstNode }[];
}

const resumableRules = new Set([...items, ...lineElements, ...commaElements]);
const nestingRules = new Set(['If', 'For', 'Try', 'Repetition', 'CodeEntry']);
/** Two nodes for each level of blocks and at most five for each of expressions. Deeper than that, stop at once. */
const deepestNode = 8 * limits.expressionDepth;

export class CarrelParser extends LangiumParser {
  constructor(private readonly services: LangiumCoreServices) {
    super(services);
  }

  override parse<T extends AstNode = AstNode>(text: string, options: ParserOptions = {}): CarrelParseResult<T> {
    const rule = this.services.Grammar.rules.find(({ name }) => name === (options.rule ?? 'Definition'));
    assert(GrammarAST.isParserRule(rule) && this.lexer instanceof CarrelLexer, "Carrel's grammar and lexer");
    const tokens = isTooLarge(text)
      ? { ...this.lexer.tokenize(''), problems: [problem('too-large', startOfText, limits.definitionBytes)] }
      : this.lexer.tokenize(text);
    const tree = new TreeBuilder(this.services, text, tokens.hidden, GrammarUtils.getTypeName(rule));
    return new ParseProgress(tokens, tree).read(rule) as CarrelParseResult<T>;
  }
}

function isTooLarge(text: string): boolean {
  const most = limits.definitionBytes;
  return text.length > most || (text.length * 3 > most && new TextEncoder().encode(text).length > most);
}

interface RuleFrame {
  readonly call: CallState;
  /** The braces that were open when the rule began. */
  readonly braces: number;
  readonly firstToken: number;
  readonly nesting: number;
}

class ParseProgress {
  private readonly around: TokenWindow;
  private readonly frames: RuleFrame[] = [];
  private braces = 0;
  /** The optional parts passed over since the last token, and the nodes that they were in. */
  private readonly passed: { state: TokenState | ChoiceState; node: AstNode }[] = [];
  private continuations?: CarrelParseResult['continuations'];
  private readonly problems: Problem[];
  /** Problems that can be worded only when the whole tree is built. */
  private readonly postponed: (() => Problem)[] = [];
  private readonly spoiltLines: Set<number>;
  /** The first tokens of the declarations that begin a stretch. Each stretch gets one message at most. */
  private readonly stretches: number[] = [];
  private failedInStretch = false;

  constructor(
    private readonly tokens: Tokens,
    private readonly tree: TreeBuilder,
  ) {
    this.around = new TokenWindow(tokens.tokens);
    this.problems = [...tokens.problems];
    this.spoiltLines = new Set(tokens.problems.map(({ range }) => range.start.line));
  }

  read(rule: GrammarAST.ParserRule): CarrelParseResult {
    for (let state: ParserState | undefined = startOf(rule); state;) state = this.step(state);
    if (!this.around.token(0)) this.noteContinuations();
    else if (this.noteMistake()) this.problems.push(syntaxProblem(this.around, undefined, this.wanted()));
    const value = this.tree.finish();
    const starts = this.stretches.map((index) => this.around.tokens[index]);
    const broken = brokenStretches([...this.problems, ...this.postponed.map((describe) => describe())], starts, value);
    const problems = broken.map((stretch) => stretch.problem);
    const parserErrors = problems.map((one) => parserErrorOf(one, this.around.tokens));
    const continuations = this.continuations ?? [];
    return {
      value,
      lexerErrors: [],
      parserErrors,
      problems,
      broken,
      isCutShort: this.isFull(),
      spoiltLines: this.spoiltLines,
      lexed: this.tokens,
      continuations,
    };
  }

  private step(state: ParserState): ParserState | undefined {
    switch (state.kind) {
      case 'token':
        return this.take(state);
      case 'choice':
        return this.choose(state);
      case 'call':
        return this.enter(state);
      case 'return':
        return this.frames.length === 0 ? undefined : this.leave();
      case 'action':
        if (state.element.feature) this.tree.wrap(state.type, state.element);
        else this.tree.current.node.$type = state.type;
        return this.isTooDeep() ? this.refuseDepth() : state.next;
    }
  }

  private take(state: TokenState): ParserState | undefined {
    const token = this.around.token(0);
    const fits = token && (state.token === 'ID' ? isName(token.tokenType) : token.tokenType.name === state.token);
    if (!fits) return this.fail(state);
    this.tree.take(token, state);
    this.advance();
    return state.next;
  }

  private choose(state: ChoiceState): ParserState | undefined {
    const type = this.around.token(0)?.tokenType;
    const branch = type && (this.opening(state, type.name) ?? (isName(type) ? this.opening(state, 'ID') : undefined));
    if (branch) return branch;
    if (!state.otherwise) return this.fail(state);
    const [body] = state.branches;
    // What is neither an item nor the end of the list is a broken item, and does not end the list.
    if (type && body.kind === 'call' && items.has(body.rule.name)) {
      if (this.frames.length === 0 || !(type.name === '}' || this.around.startsDeclaration())) return body;
    }
    this.passed.push({ state, node: this.tree.current.node });
    return state.otherwise;
  }

  private opening(state: ChoiceState, token: string): ParserState | undefined {
    for (const { first, branch } of openingsOf(state).get(token) ?? []) {
      if (!first.guard || first.guard(this.around)) return branch;
    }
    return undefined;
  }

  private enter(call: CallState): ParserState | undefined {
    const { around, tree } = this;
    if (call.rule.name === 'Declaration' && around.startsDeclaration()) {
      this.stretches.push(around.index);
      this.failedInStretch = false;
    }
    const nesting = (this.frames.at(-1)?.nesting ?? 0) + (nestingRules.has(call.rule.name) ? 1 : 0);
    if (nesting > limits.expressionDepth || tree.depth > deepestNode) return this.refuseDepth();
    this.frames.push({ call, braces: this.braces, firstToken: around.index, nesting });
    if (call.target) tree.open(call.type!, call.element, call.target, around.token(0)?.startOffset ?? Infinity);
    else if (call.type) tree.current.node.$type = call.type;
    return startOf(call.rule);
  }

  private leave(): ParserState | undefined {
    const { call } = this.frames.pop()!;
    if (call.target) this.tree.close(call.target);
    return this.isTooDeep() ? this.refuseDepth() : call.next;
  }

  private isTooDeep(): boolean {
    const { height, node } = this.tree.current;
    return height > limits.expressionDepth + 1 && isExpression(node);
  }

  private refuseDepth(): ParserState | undefined {
    if (this.noteMistake()) this.problems.push(problem('too-deep', placeOf(this.around), limits.expressionDepth));
    return this.giveUp(items);
  }

  private fail(state: TokenState | ChoiceState): ParserState | undefined {
    const { node } = this.tree.current;
    this.passed.push({ state, node });
    if (this.noteMistake()) {
      const describeLater = missingNumber(this.around, node);
      if (describeLater) this.postponed.push(describeLater);
      else this.problems.push(syntaxProblem(this.around, state, this.wanted()));
    }
    if (!this.around.token(0)) this.noteContinuations();
    return this.resumeInHeading(state) ?? this.giveUp(resumableRules);
  }

  /** Gives whether the mistake deserves a message. */
  private noteMistake(): boolean {
    const isFirst = !this.failedInStretch;
    this.failedInStretch = true;
    this.spoil(-1);
    this.spoil(0);
    return isFirst && !this.isFull() && !this.followsUnreadable();
  }

  private isFull(): boolean {
    return this.problems.length + this.postponed.length >= mostProblems;
  }

  private spoil(distance: number): void {
    const token = this.around.token(distance);
    if (token) this.spoiltLines.add(token.startLine! - 1);
  }

  /** Whether the lexer gave up on something just before this token, which then is the better thing to report. */
  private followsUnreadable(): boolean {
    const [previous, next] = [-1, 0].map((distance) => {
      const token = this.around.token(distance);
      return token && { range: CstUtils.tokenToRange(token) };
    });
    return this.tokens.problems.some(
      (one) => (!previous || byPlace(previous, one) <= 0) && (!next || byPlace(one, next) < 0),
    );
  }

  /** After a mistake in the heading of a body, goes on at the next landmark in its line, so that the body is read. */
  private resumeInHeading(failed: ParserState): ParserState | undefined {
    const { around, frames } = this;
    let depth = frames.length;
    let landmarks = landmarksAhead(failed);
    while (landmarks.length === 0 && depth > 0 && !items.has(frames[depth - 1].call.rule.name)) {
      landmarks = landmarksAhead(frames[--depth].call.next);
    }
    if (landmarks.length === 0) return undefined;

    const rest = around.startsLine(0) && !around.is(0, '{') ? [] : around.restOfLine(0);
    for (const [distance, { image }] of rest.entries()) {
      if (image === '}' || around.startsDeclaration(distance)) return undefined;
      const landmark = landmarks.find((one) => one.image === image);
      if (landmark) return this.resumeAt(landmark.state, depth, distance);
    }
    // A declaration that lacks its opening brace is read as if the brace ended the line.
    const brace = landmarks.at(-1)!.state;
    const isDeclaration = frames[depth - 2]?.call.rule.name === 'Declaration';
    if (!isDeclaration || brace.kind !== 'token' || !around.token(rest.length)) return undefined;
    this.braces++;
    return this.resumeAt(brace.next, depth, rest.length);
  }

  private resumeAt(state: ParserState, depth: number, distance: number): ParserState {
    while (this.frames.length > depth) this.abandonRule();
    for (let skipped = 0; skipped < distance; skipped++) this.skip();
    return state;
  }

  /** Gives up the rest of the innermost of these rules, keeping what was read of it. */
  private giveUp(rules: ReadonlySet<string>): ParserState | undefined {
    const { around } = this;
    while (this.frames.length > 0) {
      const frame = this.abandonRule();
      const { name } = frame.call.rule;
      if (!rules.has(name)) continue;
      // An item that took no token would be tried again for ever.
      if (items.has(name) && around.index === frame.firstToken && !around.startsDeclaration()) this.skip();
      while (around.token(0) && !this.mayResume(frame)) this.skip();
      return frame.call.next;
    }
    return undefined;
  }

  private abandonRule(): RuleFrame {
    const frame = this.frames.pop()!;
    if (frame.call.target) this.tree.close(frame.call.target);
    return frame;
  }

  private mayResume(frame: RuleFrame): boolean {
    const { around } = this;
    if (around.startsDeclaration()) return true;
    if (this.frames.length === 0 || this.braces > frame.braces) return false;
    const startsNext = commaElements.has(frame.call.rule.name) && around.is(0, ',');
    return startsNext || around.is(0, '}') || around.startsLine(0);
  }

  private skip(): void {
    this.spoil(0);
    if (this.around.token(0)) this.advance();
  }

  private advance(): void {
    const { image } = this.around.token(0)!;
    if (image === '{') this.braces++;
    else if (image === '}') this.braces--;
    this.around.index++;
    this.passed.length = 0;
  }

  private wanted(): TokenState[] {
    return this.passed.flatMap(({ state }) => wantedBy(state));
  }

  private noteContinuations(): void {
    this.continuations ??= this.passed.flatMap(({ state, node }) =>
      wantedBy(state).map(({ element }) => ({ element, node })),
    );
  }
}
