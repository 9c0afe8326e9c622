/** Checks scenarios and their setups, and lowers them. Nothing here changes the tables. */
import { limits } from '../../../runtime/limits.js';
import type { Expectation, Scenario, ScenarioLine } from '../../../runtime/scenarios/scenario.js';
import type { Tables } from '../../../runtime/tables/tables.js';
import { datetimeOf } from '../../../runtime/values/times.js';
import { at } from '../../diagnostics/problems.js';
import { oneLine } from '../../format/spacing.js';
import * as ast from '../../generated/ast.js';
import { present, type Compilation } from '../compilation.js';
import { constantOf, dayOf, isLiteral } from '../constants.js';
import type { Body } from '../expressions/body.js';
import { newBody } from '../expressions/expressions.js';
import { settled } from '../expressions/quotients.js';
import { lowerRun } from './run-lines.js';
import { signatureOf } from './signatures.js';
import { spanOf } from './spans.js';

/** `tables` are those of the other declarations, which must have no mistake. */
export function lowerScenarios(
  compilation: Compilation,
  tables: Tables,
  declarations: readonly ast.Declaration[],
): Scenario[] {
  const { problems } = compilation;
  const lowering = new ScenarioLowering(compilation, tables, new Set(declarations));
  for (const setup of problems.distinctNames(declarations.filter(ast.isSetup), 'a setup')) lowering.linesOf(setup);
  const scenarios = problems.distinct(
    declarations.filter(ast.isScenario),
    ({ title }) => title,
    (node) => problems.report('duplicate-name', at(node, 'title'), 'a scenario', node.title),
  );
  return scenarios.map((node) => ({ title: node.title, lines: lowering.linesOf(node), span: spanOf(node) }));
}

class ScenarioLowering {
  private readonly lowered = new Map<ast.Scenario | ast.Setup, ScenarioLine[]>();
  /** Those whose lines are being lowered, each because the one before runs it. */
  private readonly open = new Set<ast.Scenario | ast.Setup>();

  constructor(
    private readonly compilation: Compilation,
    private readonly tables: Tables,
    /** The declarations that have no syntax mistake. */
    private readonly sound: ReadonlySet<ast.Declaration>,
  ) {}

  linesOf(holder: ast.Scenario | ast.Setup): ScenarioLine[] {
    const known = this.lowered.get(holder);
    if (known) return known;
    this.compilation.problems.nextDeclaration();
    this.open.add(holder);
    const lines = present(holder.lines.map((line) => this.lowerLine(line)));
    this.open.delete(holder);
    this.lowered.set(holder, lines);
    return lines;
  }

  private lowerLine(node: ast.ScenarioLine): ScenarioLine | undefined {
    const { compilation } = this;
    const span = spanOf(node);
    if (ast.isDoSetup(node)) return this.lowerDo(node);
    if (ast.isAs(node)) {
      const role = node.role && compilation.problems.resolve(node.role, 'role');
      return { kind: 'as', role: role?.name, who: node.who, span };
    }
    if (ast.isOn(node)) {
      const day = dayOf(compilation, node.day);
      const time = node.time ? (constantOf(compilation, node.time, { kind: 'time' }, 'at') as number | undefined) : 0;
      return day === undefined || time === undefined ? undefined : { kind: 'on', now: datetimeOf(day, time), span };
    }
    const body = newBody(compilation);
    // A scenario may read a field of a record that is not there. The value is absent, and the failure says so.
    body.presenceInDoubt = true;
    if (ast.isExpect(node)) {
      const expectations = present(partsOf(node.condition).map((part) => lowerExpectation(body, part)));
      return { kind: 'expect', expectations, slots: body.slots, span };
    }
    const signature = signatureOf(compilation, this.tables, node);
    return signature && lowerRun(body, node, signature);
  }

  private lowerDo(node: ast.DoSetup): ScenarioLine | undefined {
    const { problems } = this.compilation;
    const setup = problems.resolve(node.setup, 'setup');
    if (!setup || !this.sound.has(setup)) return undefined;
    if (this.open.has(setup)) return problems.report('circular', node.setup, setup.name);
    if (this.open.size > limits.expressionDepth) return problems.report('too-deep', node.setup, limits.expressionDepth);
    return { kind: 'do', setup: setup.name, lines: this.linesOf(setup), span: spanOf(node) };
  }
}

/** The conditions that `and` joins, so that a failure can point at the one that does not hold. */
function partsOf(condition: ast.Expression): ast.Expression[] {
  const isJoined = ast.isBinary(condition) && condition.operator === 'and';
  return isJoined ? [...partsOf(condition.left), ...partsOf(condition.right)] : [condition];
}

function lowerExpectation(body: Body, node: ast.Expression): Expectation | undefined {
  const condition = body.condition(node);
  if (!condition) return undefined;
  const compared = ast.isBinary(node) ? [node.left, node.right] : ast.isPresence(node) ? [node.operand] : [];
  const sides = compared.flatMap((side) => {
    const value = isLiteral(side) ? undefined : body.lower(side);
    return value?.category === 'plain' ? [{ text: oneLine(side), value: settled(value) }] : [];
  });
  return { condition, sides, span: spanOf(node) };
}
