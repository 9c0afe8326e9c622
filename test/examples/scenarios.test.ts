/** Runs the scenarios of every example, as `carrel test` does. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exampleFolder, exampleNames } from '../../cli/examples.js';
import { compileWithScenarios } from '../../language/compiler/compile.js';
import { runScenario } from '../../runtime/scenarios/run-scenario.js';

describe.each(exampleNames())('%s', async (name) => {
  const readFile = (path: string) => readFileSync(join(exampleFolder(name), path), 'utf8');
  const { tables, scenarios, diagnostics } = await compileWithScenarios(readFile(`${name}.carrel`), { readFile });

  test('has no error or warning', () => {
    expect(diagnostics).toEqual([]);
  });

  test.each(scenarios)('$title', async (scenario) => {
    expect(await runScenario(tables!, scenario)).toEqual([]);
  });
});
