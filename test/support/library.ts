/** A definition at work in memory, through the public API. */
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { compile, open, type Library, type OpenOptions } from '../../cli/index.js';

export const deskPath = 'examples/desk/desk.carrel';
export const deskText = readFileSync(deskPath, 'utf8');

/** Closed when the current test ends. */
export async function libraryOf(definition: string, options: OpenOptions = {}): Promise<Library> {
  const library = await open(await compile(definition), { today: '2027-01-04', ...options });
  onTestFinished(() => library.close());
  return library;
}

export async function textOf(parts: AsyncIterable<Uint8Array>): Promise<string> {
  return (await buffer(parts)).toString();
}

export async function recordsOf(library: Library, file: string, options: { order?: string; where?: string } = {}) {
  return jsonLines(await textOf(library.export(file, options)));
}

export function jsonLines(text: string) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** The rows of an answer that must be `ok`. */
export async function rowsOf(library: Library, name: string, inputs = {}) {
  const answer = await library.run(name, inputs);
  if (!answer.ok) throw new Error(`${name} ${JSON.stringify(inputs)} was ${answer.error}: ${answer.message}`);
  return answer.rows;
}
