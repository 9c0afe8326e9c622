/** The state of one transaction, routine or report while it is lowered: its slots, and what is known of its names. */
import type { AstNode } from 'langium';
import type { ValueType } from '../../../runtime/values/constraints.js';
import type { Expression } from '../../../runtime/tables/expressions.js';
import type { Accumulator } from '../../../runtime/tables/reports.js';
import { problem } from '../../diagnostics/problem.js';
import { rangeOf, type Problems } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import type { Compilation } from '../compilation.js';
import { typeWords } from '../files/types.js';
import { settled } from './quotients.js';
import { joined, plain, types, valueWords } from './values.js';
import type { Plain, RangeValue, RecordValue, Single, CheckedValue } from './values.js';

/** What can be seen from the present place in a report. */
export interface ReportView {
  readonly record: RecordValue;
  readonly accumulators: Accumulator[];
  seesRecord: boolean;
  inTotal: boolean;
  inPageHeading: boolean;
}

export class Body {
  readonly problems: Problems;
  slots = 0;
  /** What each input, variable and parameter stands for. One whose own declaration is broken is not here. */
  readonly names = new Map<AstNode, CheckedValue>();
  /** The variables known to be present at this place. */
  readonly present = new Set<AstNode>();
  report?: ReportView;
  /** A map has a mistake, so a name that is not an input may have been meant as one. */
  inputsInDoubt = false;
  /** A test of presence has a mistake, so a record that seems unchecked may not be. */
  presenceInDoubt = false;

  /** The parts of the language call one another through `lowerWith`, and so need not import one another. */
  constructor(
    readonly compilation: Compilation,
    private readonly lowerWith: (body: Body, node: ast.Expression) => CheckedValue | undefined,
  ) {
    this.problems = compilation.problems;
  }

  /** Gives a new slot, and makes `node` a name for what it holds. */
  bind(node: AstNode, held: Single | undefined): number {
    const slot = this.slots++;
    const value: Expression = { op: 'variable', slot };
    if (held?.category === 'plain') {
      const { type, filing, isFraction, bounds } = held;
      // A parameter is shown as its type says. A `let` has no declared type, and is shown plainly.
      const shown = ast.isParameter(node) ? held.shown : undefined;
      this.compilation.variables.set(node, type);
      this.names.set(node, { ...plain(value, type), filing, isFraction, bounds, shown });
    } else if (held) this.names.set(node, { ...held, value, variable: node });
    return slot;
  }

  lower(node: ast.Expression): CheckedValue | undefined {
    return this.lowerWith(this, node);
  }

  /** Anything but a group. */
  single(node: ast.Expression): Single | undefined {
    const value = this.lower(node);
    return value?.category === 'group' ? this.mismatch(node, 'one value', value) : value;
  }

  plain(node: ast.Expression): Plain | undefined {
    const value = this.lower(node);
    return !value || value.category === 'plain' ? value : this.mismatch(node, 'a value', value);
  }

  /** One value of just this kind. */
  ofType(node: ast.Expression, type: ValueType): Expression | undefined {
    const value = this.lower(node);
    if (value?.category === 'plain' && value.type.kind === type.kind && !value.type.repeated) return value.value;
    return value && this.mismatch(node, typeWords(type), value);
  }

  condition(node: ast.Expression): Expression | undefined {
    const value = this.lower(node);
    if (value?.category === 'plain' && value.type.kind === 'flag' && !value.type.repeated) return value.value;
    return value && this.mismatch(node, 'a condition', value);
  }

  /** Something to print. A group comes to its subfields joined by hyphens. */
  printable(node: ast.Expression, value = this.lower(node)): Plain | undefined {
    if (value?.category === 'group') return plain({ op: 'template', parts: joined(value) }, types.text);
    return value?.category === 'plain' ? settled(value) : value && this.mismatch(node, 'a value to show', value);
  }

  /** A record that is sure to be there. */
  record(node: ast.Expression): RecordValue | undefined {
    const value = this.lower(node);
    if (value?.category !== 'record') return value && this.mismatch(node, 'a record', value);
    this.requirePresent(node, value);
    return value;
  }

  mismatch(node: AstNode, needed: string, found: CheckedValue): undefined {
    return this.problems.report('wrong-type', node, needed, valueWords(found));
  }

  mayBeMissing({ mayBeMissing, variable }: RecordValue | RangeValue): boolean {
    return mayBeMissing && !(variable && this.present.has(variable));
  }

  /** In a report, a field of a missing record is simply blank. */
  requirePresent(node: ast.Expression, value: RecordValue | RangeValue): void {
    if (this.report || this.presenceInDoubt || !this.mayBeMissing(value)) return;
    const { variable } = value;
    if (!ast.isLet(variable)) return this.problems.report('may-be-missing', node, 'This record');
    const { end } = rangeOf(variable);
    const fix = { title: 'Add else refuse', range: { start: end, end }, text: ` else refuse "No ${variable.name}"` };
    this.problems.addOnce({ ...problem('may-be-missing', rangeOf(node), `'${variable.name}'`), fix });
  }

  /** Does `work` knowing that these variables are present. */
  assuming<T>(variables: readonly AstNode[], work: () => T): T {
    const added = variables.filter((variable) => !this.present.has(variable));
    for (const variable of added) this.present.add(variable);
    const result = work();
    for (const variable of added) this.present.delete(variable);
    return result;
  }
}

/** The variables that must be present if the condition comes to `outcome`. */
export function presentWhen(condition: ast.Expression, outcome: boolean): AstNode[] {
  if (ast.isBracketed(condition)) return presentWhen(condition.inner, outcome);
  if (ast.isUnary(condition) && condition.operator === 'not') return presentWhen(condition.operand, !outcome);
  if (ast.isBinary(condition) && condition.operator === (outcome ? 'and' : 'or')) {
    return [...presentWhen(condition.left, outcome), ...presentWhen(condition.right, outcome)];
  }
  if (!ast.isPresence(condition) || condition.present !== outcome || !ast.isName(condition.operand)) return [];
  return condition.operand.target.ref ? [condition.operand.target.ref] : [];
}
