/** Libraries in memory, below the public API, with terminals on them. */
import { onTestFinished } from 'vitest';
import { compileDefinition, type CompileOptions } from '../../language/compiler/compile.js';
import { bytesInput } from '../../runtime/exchange/input.js';
import { importInputs, kindOfInput } from '../../runtime/library/importing.js';
import { openInMemory } from '../../runtime/library/memory-library.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { transcript } from '../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../runtime/terminal/session.js';
import type { TerminalSettings } from '../../runtime/terminal/transmission.js';
import { parseIsoDate } from '../../runtime/values/dates.js';

export async function tablesOf(text: string, options?: CompileOptions): Promise<Tables> {
  const { tables, diagnostics } = await compileDefinition(text, options);
  if (!tables) throw new Error(diagnostics.map(({ line, message }) => `${line}: ${message}`).join('\n'));
  return tables;
}

/** `files` holds CSV by file name. The library is closed when the current test ends. */
export async function libraryFrom(tables: Tables, today: string | (() => string), files: Record<string, string> = {}) {
  const library = await openInMemory(tables, {
    today: () => parseIsoDate(typeof today === 'string' ? today : today())!,
  });
  onTestFinished(() => library.close());
  const imports = Object.entries(files).map(([name, text]) => ({
    kind: kindOfInput(library.schema, name)!,
    input: bytesInput(name, text),
  }));
  if (imports.length > 0) await importInputs(library, imports);
  return library;
}

/** The transcript of one transmission. */
export async function roll(library: OpenLibrary, text: string, settings?: TerminalSettings): Promise<string> {
  return transcript(await new TerminalSession(library, settings).send(text));
}

/** The answers alone, a row to an element. */
export async function answers(library: OpenLibrary, text: string, settings?: TerminalSettings): Promise<string[]> {
  return (await new TerminalSession(library, settings).send(text)).flatMap(({ answer }) => answer);
}

export async function rowsOf(library: OpenLibrary, name: string, inputs = {}) {
  const [{ answer }] = await library.submit([{ name, inputs }]);
  if (!answer.ok) throw new Error(answer.message);
  return answer.rows;
}
