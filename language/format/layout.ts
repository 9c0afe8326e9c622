/**
 * The formatter. It changes only the white space between tokens, so it cannot change what a definition means. The
 * author's line breaks stay. It adds one only to give each field, step or declaration of a tall block a line of its own.
 */
import { CstUtils, type AstNode, type LeafCstNode } from 'langium';
import * as ast from '../generated/ast.js';
import { spaceBetween } from './spacing.js';

/** Puts `text` in place of the characters from `start` up to `end`. */
interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const indentation = '  ';

/** A bracket that is open, or the definition as a whole. */
interface Level {
  readonly owner: AstNode;
  /** The depth of its closing bracket. Its contents lie one deeper. */
  readonly depth: number;
  /** Each of its parts starts a line. */
  readonly isTall: boolean;
  /** The depth of the line on which its latest part began. */
  partDepth: number;
}

const opens = ({ text }: LeafCstNode): boolean => text === '{' || text === '[' || text === '(';
const closes = ({ text }: LeafCstNode): boolean => text === '}' || text === ']' || text === ')';

/** Whether its braces hold a list of fields, steps or the like, which needs no commas. */
function holdsList(node: AstNode): boolean {
  const lists = [ast.isSystem, ast.isFile, ast.isSection, ast.isGroup, ast.isCalendar, ast.isCustomer];
  return [
    ...lists,
    ast.isTransaction,
    ast.isBlock,
    ast.isReport,
    ast.isGrouping,
    ast.isRepetition,
    ast.isAccessRole,
    ast.isScenario,
    ast.isSetup,
  ].some((is) => is(node));
}

function partHolding(leaf: LeafCstNode, owner: AstNode): AstNode {
  let node = leaf.astNode;
  while (node.$container && node.$container !== owner) node = node.$container;
  return node;
}

/** Whether the token is the first of one of the things in the owner's brackets. */
function startsPart(leaf: LeafCstNode, owner: AstNode): boolean {
  return leaf.astNode === owner || partHolding(leaf, owner).$cstNode!.offset === leaf.offset;
}

/** One blank line at most is kept. */
function breaksBetween(left: LeafCstNode | undefined, right: LeafCstNode): number {
  return left ? Math.min(2, right.range.start.line - left.range.end.line) : 0;
}

/** For a definition with no syntax mistake. They are in order, and each changes something. */
export function replacementsFor(root: ast.Definition): Replacement[] {
  return new SourceLayout(root).replacements;
}

class SourceLayout {
  readonly replacements: Replacement[] = [];
  private readonly source: string;
  private readonly lineEnd: string;
  private readonly levels: Level[];
  private lineDepth = 0;
  private previous?: LeafCstNode;

  constructor(root: ast.Definition) {
    this.source = root.$cstNode!.root.fullText;
    this.lineEnd = /\r\n|\n|\r/.exec(this.source)?.[0] ?? '\n';
    this.levels = [{ owner: root, depth: -1, isTall: true, partDepth: 0 }];
    let comments: LeafCstNode[] = [];
    for (const leaf of CstUtils.flattenCst(root.$cstNode!)) {
      if (leaf.hidden) comments.push(leaf);
      else {
        this.placeToken(comments, leaf);
        comments = [];
      }
    }
    for (const comment of comments) this.place(comment, breaksBetween(this.previous, comment), 0);
    this.replace(this.previous?.end ?? 0, this.source.length, this.lineEnd);
  }

  private placeToken(comments: readonly LeafCstNode[], leaf: LeafCstNode): void {
    const level = this.levels.at(-1)!;
    const isPart = !closes(leaf) && startsPart(leaf, level.owner);
    const depth = this.depthOf(leaf, level, isPart);
    const run = [...comments, leaf];
    const breaks = run.map((one, at) => breaksBetween(run[at - 1] ?? this.previous, one));

    // What is on the last token's line stays there, except documentation, which goes with what it documents.
    const firstBreak = breaks.findIndex((count) => count > 0);
    const documentation = run.findIndex((one) => one.text.startsWith('/**'));
    const first = firstBreak >= 0 ? firstBreak : documentation >= 0 && isPart ? documentation : run.length - 1;
    if (level.isTall && (isPart || closes(leaf)))
      breaks[first] = Math.max(breaks[first], this.leastBreaks(leaf, level));
    if (this.previous && opens(this.previous)) breaks[first] = Math.min(breaks[first], 1);
    if (closes(leaf)) breaks[run.length - 1] = Math.min(breaks[run.length - 1], 1);

    run.forEach((one, at) => this.place(one, breaks[at], one.hidden && closes(leaf) ? depth + 1 : depth));
    if (isPart) level.partDepth = this.lineDepth;
    if (closes(leaf)) this.levels.pop();
    else if (opens(leaf)) this.open(leaf, level);
  }

  private depthOf(leaf: LeafCstNode, level: Level, isPart: boolean): number {
    if (closes(leaf)) return level.depth;
    const goesWithItsPart = leaf.text === '{' || (leaf.text === 'else' && ast.isIf(leaf.astNode));
    return level.depth + (isPart || goesWithItsPart ? 1 : 2);
  }

  /** A blank line parts declarations, except those of one kind that take a line each. */
  private leastBreaks(leaf: LeafCstNode, { owner }: Level): number {
    if (!ast.isDefinition(owner) || !this.previous) return 1;
    const pair = [this.previous, leaf].map((one) => partHolding(one, owner));
    const isShort = ({ $cstNode, $type }: AstNode): boolean =>
      $type === pair[0].$type && $cstNode!.range.start.line === $cstNode!.range.end.line;
    return pair.every(isShort) ? 1 : 2;
  }

  private open({ astNode: owner, text, range }: LeafCstNode, outer: Level): void {
    const isList = text === '{' && holdsList(owner);
    const isTall = isList && owner.$cstNode!.range.end.line > range.start.line;
    // The steps of a `for` whose heading takes two lines still lie one deeper than the `for`.
    this.levels.push({ owner, depth: isList ? outer.partDepth : this.lineDepth, isTall, partDepth: this.lineDepth });
  }

  private place(leaf: LeafCstNode, breaks: number, depth: number): void {
    const { previous } = this;
    const margin = indentation.repeat(depth);
    if (!previous) this.replace(this.source.startsWith('\ufeff') ? 1 : 0, leaf.offset, '');
    else
      this.replace(
        previous.end,
        leaf.offset,
        breaks > 0 ? this.lineEnd.repeat(breaks) + margin : spaceBetween(previous, leaf),
      );
    if (breaks > 0) this.lineDepth = depth;
    if (leaf.hidden) this.replace(leaf.offset, leaf.end, this.tidied(leaf.text));
    this.previous = leaf;
  }

  /** A comment whose lines all start with `*` moves as one. Any other keeps its own layout. */
  private tidied(comment: string): string {
    const [first, ...rest] = comment.split(/\r\n|\n|\r/).map((line) => line.trimEnd());
    const isStarred = rest.every((line) => /^\s*\*/.test(line));
    const margin = indentation.repeat(this.lineDepth);
    return [first, ...rest.map((line) => (isStarred ? `${margin} ${line.trimStart()}` : line))].join(this.lineEnd);
  }

  private replace(start: number, end: number, text: string): void {
    if (this.source.slice(start, end) !== text) this.replacements.push({ start, end, text });
  }
}
