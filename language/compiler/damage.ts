/**
 * What can still be judged in a definition that has syntax mistakes. A broken declaration is not checked. The others
 * are, but what is found in them is held back wherever the part that could not be read might explain it.
 */
import { AstUtils, MultiMap, type AstNode } from 'langium';
import type { Code } from '../diagnostics/catalogue.js';
import { byPlace, type Problem } from '../diagnostics/problem.js';
import * as ast from '../generated/ast.js';
import type { CarrelParseResult } from '../syntax/parser.js';
import type { BrokenStretch } from '../syntax/stretches.js';

/** These say that nothing has the name that they mark. */
const aboutNames = new Set<Code>(['unknown-name', 'unknown-field']);

/** These rest on what a file has or lacks as a whole: its sections, its schedule, or a field that supplies another. */
const aboutWholeFiles = new Set<Code>(['no-schedule', 'wrong-field', 'not-an-input', 'misplaced-name']);

/** These rest on what every other transaction does: whether it shows a value, or repeats some shared steps. */
const aboutAllSteps = new Set<Code>(['unknown-given', 'unindexed-selection']);

export class Damage {
  /** The declarations that have a syntax mistake, and the `system` line if it has one. */
  readonly broken: ReadonlySet<AstNode>;
  /** Those, and the declarations that cannot be checked without one of them. */
  readonly unchecked: ReadonlySet<AstNode>;
  private readonly definition: ast.Definition;
  private readonly text: string;
  /** The words that a broken stretch may have been meant to declare. */
  private readonly doubtfulNames: ReadonlySet<string>;
  /** Something was declared without its name, so any unknown name may be that one. */
  private readonly lacksName: boolean;

  constructor(private readonly parsed: CarrelParseResult<ast.Definition>) {
    this.definition = parsed.value;
    this.text = parsed.value.$cstNode!.root.fullText;
    this.broken = new Set(parsed.broken.flatMap(({ nodes }) => nodes));
    this.unchecked = withDependents(this.broken, this.definition);
    this.doubtfulNames = new Set(parsed.broken.flatMap((stretch) => this.namesIn(stretch)));
    this.lacksName = [...this.broken].some((node) => AstUtils.streamAst(node).some(isNameless));
  }

  /** Whether a field of a broken file was read whole. Its options might have gone on in the next line. */
  isIntact(field: ast.Field): boolean {
    const { start, end } = field.$cstNode!.range;
    for (let line = start.line; line <= end.line + 1; line++) if (this.parsed.spoiltLines.has(line)) return false;
    return true;
  }

  /** Whether a problem that the checker found may be no more than the result of a syntax mistake. */
  mayExplain(found: Problem): boolean {
    if (this.parsed.broken.length === 0) return false;
    const declaration = this.definition.declarations.findLast(({ $cstNode }) => byPlace($cstNode!, found) <= 0);
    if (declaration && this.broken.has(declaration)) return true;
    if (aboutAllSteps.has(found.code)) return true;
    if (aboutNames.has(found.code)) return this.lacksName || this.doubtfulNames.has(this.nameMarkedBy(found));
    if (!declaration || !(aboutWholeFiles.has(found.code) || found.severity === 'warning')) return false;
    return targetsOf(declaration).some((target) => ast.isFile(target) && this.broken.has(target));
  }

  /** Nothing in a transaction can be named from outside it. A slip may also have cut a name in two. */
  private namesIn({ start, end, nodes }: BrokenStretch): string[] {
    const [only] = nodes;
    const from = nodes.length === 1 && ast.isTransaction(only) ? only.$cstNode!.end : start;
    const words =
      this.text
        .slice(from, end)
        .normalize('NFC')
        .match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
    return words.flatMap((word, index) => [word, word + (words[index + 1] ?? '')]);
  }

  private nameMarkedBy({ range: { start, end } }: Problem): string {
    const lines = AstUtils.getDocument(this.definition).textDocument;
    return lines.getText({ start, end }).replaceAll('`', '').normalize('NFC');
  }
}

function isNameless(node: AstNode): boolean {
  const isNamedElsewhere =
    ast.isInput(node) ||
    (ast.isSection(node) && node.kind === 'detail') ||
    (ast.isDeclaration(node) && !ast.isTransaction(node) && !ast.isCustomer(node) && !ast.isScenario(node));
  return isNamedElsewhere && node.name === undefined;
}

/** What the names in a declaration stand for. */
function targetsOf(declaration: ast.Declaration): AstNode[] {
  return AstUtils.streamAst(declaration)
    .flatMap((node) => AstUtils.streamReferences(node))
    .flatMap(({ reference }) => AstUtils.getReferenceNodes(reference))
    .toArray();
}

/** A broken file or type is no obstacle, because the checker says nothing of a value whose type it does not know. */
function needs(declaration: ast.Declaration, definition: ast.Definition): AstNode[] {
  if (ast.isCalendar(declaration)) return targetsOf(declaration);
  const called = targetsOf(declaration).filter((target) => ast.isRoutine(target) || ast.isReport(target));
  const isGiven = ast.isTransaction(declaration) && declaration.maps.some(({ word }) => word === 'given');
  return isGiven ? [...called, ...definition.declarations.filter(ast.isCustomer)] : called;
}

function withDependents(broken: ReadonlySet<AstNode>, definition: ast.Definition): Set<AstNode> {
  const unchecked = new Set(broken);
  if (broken.size === 0) return unchecked;
  const dependents = new MultiMap<AstNode, ast.Declaration>();
  for (const declaration of definition.declarations) {
    for (const needed of needs(declaration, definition)) dependents.add(needed, declaration);
  }
  for (const node of unchecked) for (const dependent of dependents.get(node)) unchecked.add(dependent);
  return unchecked;
}
