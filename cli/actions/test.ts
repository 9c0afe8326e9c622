/** `carrel test`. */
import { formatPlace } from '../../language/diagnostics/diagnostic.js';
import { CarrelError } from '../../runtime/errors.js';
import { runScenario } from '../../runtime/scenarios/run-scenario.js';
import type { ScenarioFailure } from '../../runtime/scenarios/scenario.js';
import { counted } from '../../runtime/wording.js';
import { compileText } from '../compiler.js';
import { readDefinition } from '../definition.js';
import { print, say } from '../output.js';

export async function testDefinition(path: string, { only }: { only?: string }): Promise<void> {
  const text = readDefinition(path);
  const { tables, scenarios, warnings } = await compileText(text, path);
  for (const warning of warnings) say(warning);
  if (scenarios.length === 0) {
    return print(`${path} has no scenarios. One starts like this: scenario "A book can be lent" { … }\n`);
  }
  const wanted = (only ?? '').normalize('NFC').toLowerCase();
  const chosen = scenarios.filter(({ title }) => title.toLowerCase().includes(wanted));
  if (chosen.length === 0) throw new CarrelError('input', `No scenario in ${path} has "${only}" in its title`);

  let failed = 0;
  for (const scenario of chosen) {
    const failures = await runScenario(tables, scenario);
    if (failures.length > 0) failed++;
    await print(`${failures.length > 0 ? 'FAILED' : 'passed'}  ${scenario.title}\n`);
    for (const failure of failures) await print(`\n${failureText(failure, text, path)}\n\n`);
  }
  const all = counted(chosen.length, 'scenario');
  await print(failed > 0 ? `${failed} of ${all} failed.\n` : `${all} passed.\n`);
  if (failed > 0) process.exitCode = 1;
}

/** The place, the marked line, and then what differs. */
function failureText({ span, message }: ScenarioFailure, text: string, path: string): string {
  const marked = formatPlace(span, text);
  return `${path}:${span.line}:${span.column}:${marked}\n${message.replace(/^/gm, '  ')}`;
}
