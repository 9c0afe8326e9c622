import { readdirSync, readFileSync } from 'node:fs';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { printReport } from '../../runtime/printing/report.js';
import { libraryFrom, tablesOf } from '../terminal/rig.js';

/** An example's definition and sample, and a way to open them in memory. */
export async function example(name: string, usualDay: string) {
  const folder = `examples/${name}`;
  const definitionPath = `${folder}/${name}.carrel`;
  const tables = await tablesOf(readFileSync(definitionPath, 'utf8'));
  const sample = Object.fromEntries(
    readdirSync(`${folder}/sample`).map((file) => [file, readFileSync(`${folder}/sample/${file}`, 'utf8')]),
  );
  const open = (today: string | (() => string) = usualDay, files: Record<string, string> = {}) =>
    libraryFrom(tables, today, { ...sample, ...files });
  return { folder, definitionPath, sample, open };
}

/** The lines that are not blank, each run of spaces being one. */
export function squeezed(text: string): string[] {
  return text
    .split(/[\n\f]/)
    .map((line) => line.replace(/ +/g, ' ').trim())
    .filter(Boolean);
}

export async function report(library: OpenLibrary, name: string, parameters = {}): Promise<string[]> {
  const options = { format: 'text', today: library.surroundings.today(), with: parameters } as const;
  let text = '';
  for await (const part of library.streaming((snapshot) => printReport(library.evaluator, snapshot, name, options)))
    text += part;
  return squeezed(text);
}
