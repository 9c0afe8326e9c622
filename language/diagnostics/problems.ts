/** Gathers the problems of one definition, each once. */
import { GrammarUtils, isReference, type AstNode, type Reference } from 'langium';
import { nameText } from '../../runtime/tables/source-text.js';
import { namesIn } from '../names/layers.js';
import { layersFor } from '../names/scopes.js';
import type { Code, Details } from './catalogue.js';
import { byPlace, mostProblems, problem, replacing, startOfText, type Problem, type Range } from './problem.js';
import { nearest } from '../../runtime/spelling.js';
import { foreignValueAdvice } from './foreign-values.js';

export type SourcePlace = AstNode | Reference | Range;

/** What a bare name is, in steps. */
export const variable = 'input or variable';

/** The place of one property of a node. */
export function at<N extends AstNode>(node: N, property: keyof N & string, index?: number): Range {
  return GrammarUtils.findNodeForProperty(node.$cstNode, property, index)?.range ?? rangeOf(node);
}

export function rangeOf(place: SourcePlace): Range {
  if ('start' in place && 'end' in place) return place;
  return (isReference(place) ? place.$refNode : (place as AstNode).$cstNode)?.range ?? startOfText;
}

export class Problems {
  private readonly found = new Map<string, Problem>();
  /** Goes up with every error, kept or not, so that a check can tell whether an earlier one failed. */
  errors = 0;
  /** Counts the declarations, since each has variables of its own. */
  private declarationsBegun = 0;
  /** The mistake may be in a name's declaration, so an unknown name is reported once, however often it is used. */
  private readonly unknownNames = new Set<string>();

  nextDeclaration(): void {
    this.declarationsBegun++;
  }

  get all(): Problem[] {
    return [...this.found.values()].sort(byPlace);
  }

  /** Gives undefined, which is also what a check gives for something it has reported. */
  report<C extends Code>(code: C, place: SourcePlace, ...details: Details<C>): undefined {
    return this.add(problem(code, rangeOf(place), ...details));
  }

  /** Of the problems with one key, the first error is kept. By default that means one for each place. */
  add(found: Problem, key = `${found.range.start.line}:${found.range.start.character}`): undefined {
    if (found.severity === 'error') this.errors++;
    // Warnings must never leave no room for an error.
    const room = mostProblems * (found.severity === 'error' ? 2 : 1);
    const earlier = this.found.get(key);
    const replacesWarning = earlier?.severity === 'warning';
    const isNewAndFits = earlier === undefined && this.found.size < room;
    if (replacesWarning || isNewAndFits) this.found.set(key, found);
    return undefined;
  }

  /** Adds a problem unless this declaration already has one with the same cause. */
  addOnce(found: Problem, cause = found.message): undefined {
    return this.add(found, `${this.declarationsBegun} ${cause}`);
  }

  /** What the reference names. `what` is the kind of thing looked for or, for a field, its owner. */
  resolve<T extends AstNode>(reference: Reference<T>, what: string | { owner: string }): T | undefined {
    if (reference.ref) return reference.ref;
    const { container, property } = reference.error!.info;
    return this.unknown(reference, reference.$refText, what, () => namesIn(layersFor(container, property)));
  }

  unknown(
    place: SourcePlace,
    name: string,
    what: string | { owner: string },
    known: () => Iterable<string>,
  ): undefined {
    if (this.unknownNames.has(name)) {
      this.errors++;
      return undefined;
    }
    if (what !== variable) this.unknownNames.add(name);
    const meant = this.errors < mostProblems ? nearest(name, known()) : undefined;
    const found =
      typeof what === 'string'
        ? problem('unknown-name', rangeOf(place), what, name, meant)
        : problem('unknown-field', rangeOf(place), what.owner, name, meant);
    const advice = what === variable || what === 'field or value' ? foreignValueAdvice(name) : undefined;
    if (advice) return this.addOnce(problem('written-otherwise', rangeOf(place), advice));
    return this.addOnce(replacing(found, meant && nameText(meant)));
  }

  /** Gives whether the number is within the range. */
  within(value: number, low: number, high: number, place: SourcePlace, what: string): boolean {
    if (value < low || value > high) this.report('out-of-range', place, what, low, high);
    return value >= low && value <= high;
  }

  /** Reports each node whose key an earlier one has, and gives the rest. */
  distinct<N>(nodes: readonly N[], key: (node: N) => unknown, clash: (node: N, first: N) => void): N[] {
    const first = new Map<unknown, N>();
    for (const node of nodes) {
      const earlier = first.get(key(node));
      if (earlier === undefined) first.set(key(node), node);
      else clash(node, earlier);
    }
    return [...first.values()];
  }

  /** `what` has its article: "a file". */
  distinctNames<N extends AstNode & { name: string }>(nodes: readonly N[], what: string): N[] {
    return this.distinct(
      nodes,
      ({ name }) => name,
      (node) => this.report('duplicate-name', at(node, 'name'), what, node.name),
    );
  }

  /** The first of the nodes, of which there should be one at most. */
  single<N extends AstNode>(nodes: readonly N[], what: string, advice?: string): N | undefined {
    for (const extra of nodes.slice(1)) this.report('stated-twice', firstWord(extra), what, advice);
    return nodes[0];
  }
}

/** The keyword that a long node opens with. */
export function firstWord(node: AstNode): Range {
  const { start } = rangeOf(node);
  const length = /^\w*/.exec(node.$cstNode?.text.slice(0, 40) ?? '')![0].length;
  return { start, end: { line: start.line, character: start.character + length } };
}
