/**
 * Writes what was tried as a scenario. The trial ran on the project's records and a scenario runs on none, so it starts
 * by adding those that it needs. They are found by leaving records out for as long as the answers stay the same.
 */
import { compileWithScenarios } from '../../language/compiler/compile.js';
import { CarrelError } from '../../runtime/errors.js';
import { openInMemory } from '../../runtime/library/memory-library.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { runScenario } from '../../runtime/scenarios/run-scenario.js';
import { stringText } from '../../runtime/tables/source-text.js';
import { cleanText } from '../../runtime/values/read.js';
import { neighbourIn, type Neighbours } from './neighbours.js';
import { mostRecordsKept, type Recording, type StartingRecord } from './recording.js';

export interface WrittenScenario {
  readonly text: string;
  /** Why it does not pass as it stands. */
  readonly warning?: string;
}

export async function writeScenario(
  library: OpenLibrary,
  source: { readonly text: string; readonly neighbours: Neighbours },
  { lines: [firstDay, ...tried], startingRecords }: Recording,
  typedTitle: string,
): Promise<WrittenScenario> {
  const title = cleanText(typedTitle);
  if (title === '') throw new CarrelError('input', 'Give the scenario a title');
  const textWith = (additions: readonly StartingRecord[]): string => {
    const lines = [firstDay, ...additions.map(({ line }) => line), ...tried];
    return `scenario ${stringText(title)} {\n${lines.join('\n').replace(/^/gm, '  ')}\n}\n`;
  };

  const records = await addable(library, startingRecords ?? []);
  const { tables, scenarios, diagnostics } = await compileWithScenarios(`${source.text}\n${textWith(records)}`, {
    readFile: (path) => neighbourIn(source.neighbours, path),
  });
  const scenario = scenarios.at(-1);
  if (!tables || !scenario) {
    throw new CarrelError('input', diagnostics.find(({ severity }) => severity === 'error')!.message);
  }
  const [dayLine, ...rest] = scenario.lines;
  const lineOf = new Map(records.map((record, index) => [record, rest[index]]));
  const passesWith = async (some: readonly StartingRecord[]): Promise<boolean> => {
    const lines = [dayLine, ...some.map((record) => lineOf.get(record)!), ...rest.slice(records.length)];
    return (await runScenario(tables, { ...scenario, lines })).length === 0;
  };
  if (await passesWith(records)) return { text: textWith(await fewest(records, passesWith)) };
  const cause = startingRecords
    ? 'Its answers depend on something that adding the records does not bring back, such as an internal field.'
    : `There are more than ${mostRecordsKept} records, so none was copied.`;
  return { text: textWith([]), warning: `The scenario does not pass yet. ${cause} Add the lines that set it up.` };
}

/** Those that an empty store takes, in turn. */
async function addable(
  { tables, settings }: OpenLibrary,
  records: readonly StartingRecord[],
): Promise<StartingRecord[]> {
  const empty = await openInMemory(tables, settings);
  try {
    const results = await empty.submit(records.map(({ name, inputs }) => ({ name, inputs })));
    return records.filter((_, index) => results[index].answer.ok);
  } finally {
    await empty.close();
  }
}

/** Leaves out ever shorter stretches. It works from the end, since a record may need those before it. */
async function fewest<T>(all: readonly T[], suffices: (some: readonly T[]) => Promise<boolean>): Promise<readonly T[]> {
  let kept = all;
  for (let length = all.length; length > 0; length = Math.floor(length / 2)) {
    for (let end = kept.length; end > 0; end -= length) {
      const fewer = [...kept.slice(0, Math.max(0, end - length)), ...kept.slice(end)];
      if (await suffices(fewer)) kept = fewer;
    }
  }
  return kept;
}
