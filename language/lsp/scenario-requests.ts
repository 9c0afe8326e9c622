/** Lists and runs scenarios for an editor. They run on the text as it is in the editor, saved or not. */
import type { Range } from 'vscode-languageserver';
import type { TextSpan } from '../../runtime/scenarios/scenario.js';
import { quoted } from '../diagnostics/catalogue.js';
import { startOfText } from '../diagnostics/problem.js';
import { rangeOf } from '../diagnostics/problems.js';
import * as ast from '../generated/ast.js';
import type { Revision } from './revision.js';
import type { ListedScenario, ScenarioOutcome } from './scenario-messages.js';

export function listScenarios({ root }: Revision): ListedScenario[] {
  const titled = root.declarations.filter(ast.isScenario).filter(({ title }) => title !== undefined);
  return titled.map((node) => ({ title: node.title, range: rangeOf(node) }));
}

export async function outcomeOf(revision: Revision, title: string): Promise<ScenarioOutcome> {
  const { tables, scenarios, problems } = await revision.analysis();
  if (!tables) {
    const errors = problems.filter(({ severity }) => severity === 'error');
    return { status: 'broken', messages: errors.map(({ message, range }) => ({ message, range })) };
  }
  const scenario = scenarios?.find((one) => one.title === title);
  if (!scenario) {
    const message = `There is no scenario called ${quoted(title)}.`;
    return { status: 'broken', messages: [{ message, range: startOfText }] };
  }
  // Nothing else in the server needs the runtime, so it is loaded only now.
  const { runScenario } = await import('../../runtime/scenarios/run-scenario.js');
  const failures = await runScenario(tables, scenario);
  const messages = failures.map(({ message, span }) => ({ message, range: rangeOfSpan(span) }));
  return { status: messages.length > 0 ? 'failed' : 'passed', messages };
}

function rangeOfSpan({ line, column, endLine, endColumn }: TextSpan): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}
