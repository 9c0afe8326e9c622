/** The compiler, loaded only when it is needed, with its diagnostics turned into errors. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import type { RecordKind } from '../runtime/records/record-kind.js';
import type { Scenario } from '../runtime/scenarios/scenario.js';
import type { Filter } from '../runtime/tables/reports.js';
import type { Tables } from '../runtime/tables/tables.js';
import { decodeSource } from './sources.js';

export interface CompiledDefinition {
  readonly tables: Tables;
  readonly scenarios: readonly Scenario[];
  readonly warnings: readonly string[];
  /** The text of each other file that was read, by the name that the definition gives it. */
  readonly included: Record<string, string>;
}

/** The mistakes in a definition or condition, each already worded with its place. */
export class Mistakes extends CarrelError {
  constructor(messages: readonly string[]) {
    super('definition', messages.join('\n'));
  }
}

export function readBeside(definitionPath: string, name: string): string | undefined {
  try {
    // The definition may have been written on Windows, or its files copied from a Mac, which decomposes accents.
    const portable = name.replaceAll('\\', '/');
    const paths = [name, portable, portable.normalize('NFC'), portable.normalize('NFD')].map((spelling) =>
      resolve(dirname(definitionPath), spelling),
    );
    return decodeSource(readFileSync(paths.find((path) => existsSync(path)) ?? paths[0]));
  } catch {
    // The compiler says so, at the place where the file is named.
    return undefined;
  }
}

export async function compileText(text: string, path: string): Promise<CompiledDefinition> {
  const { compileWithScenarios, formatDiagnostic } = await import('../language/compiler/compile.js');
  const included = new Map<string, string>();
  const readFile = (name: string): string | undefined => {
    const found = readBeside(path, name);
    if (found !== undefined) included.set(name, found);
    return found;
  };
  const { tables, scenarios, diagnostics } = await compileWithScenarios(text, { readFile });
  const messages = diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, text, path));
  if (!tables) throw new Mistakes(messages);
  return { tables, scenarios, warnings: messages, included: Object.fromEntries(included) };
}

export async function compileCondition(tables: Tables, kind: RecordKind, where: string): Promise<Filter> {
  const { compileFilter, formatDiagnostic } = await import('../language/compiler/compile.js');
  const { filter, diagnostics } = await compileFilter(
    tables,
    { file: kind.file.number, detail: kind.header !== undefined },
    where,
  );
  if (!filter) throw new Mistakes(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, where, '--where')));
  return filter;
}
