/** The examples, opened in memory on their samples. */
import { readdirSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { streamReport } from '../../runtime/library/reporting.js';
import { libraryFrom, tablesOf } from './runtime.js';

export async function example(name: string) {
  const folder = `examples/${name}`;
  const read = (path: string) => readFileSync(`${folder}/${path}`, 'utf8');
  const demo = JSON.parse(read('demo.json')) as { today: string; library?: number };
  const definition = read(`${name}.carrel`);
  const tables = await tablesOf(definition, { readFile: read });
  const sample = Object.fromEntries(readdirSync(`${folder}/sample`).map((file) => [file, read(`sample/${file}`)]));
  /** By default on the day of the demo. `files` take the place of the sample's. */
  const open = (today: string | (() => string) = demo.today, files: Record<string, string> = {}) =>
    libraryFrom(tables, today, { ...sample, ...files });
  const definitionPath = `${folder}/${name}.carrel`;
  return { ...demo, folder, definitionPath, definition, tables, sample, script: read('demo.txt'), open };
}

/** The lines that are not blank, each run of spaces being one. */
export function squeezed(printed: string): string[] {
  return printed
    .split(/[\n\f]/)
    .map((line) => line.replace(/ +/g, ' ').trim())
    .filter(Boolean);
}

export async function report(library: OpenLibrary, name: string, parameters = {}): Promise<string[]> {
  return squeezed(await text(streamReport(library, name, { format: 'text', with: parameters })));
}
