/** How an editor asks the language server to list and run a definition's scenarios. */
import type { Range } from 'vscode-languageserver';

/** Takes a `textDocument`, and gives a {@link ListedScenario} for each, even while the definition has mistakes. */
export const listScenariosRequest = 'carrel/scenarios';

/** Takes a `textDocument` and a `title`, and gives a {@link ScenarioOutcome}. */
export const runScenarioRequest = 'carrel/runScenario';

export interface ListedScenario {
  readonly title: string;
  readonly range: Range;
}

export interface ScenarioOutcome {
  /** A scenario is `broken` where a mistake in the definition keeps it from running. */
  readonly status: 'passed' | 'failed' | 'broken';
  readonly messages: readonly { readonly message: string; readonly range: Range }[];
}
