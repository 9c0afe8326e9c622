/** The examples' tables, and a day's work to try them with. */
import { readdirSync, readFileSync } from 'node:fs';
import { tablesOf } from '../terminal/rig.js';

export async function example(name: string) {
  const read = (path: string) => readFileSync(`examples/${name}/${path}`, 'utf8');
  const demo = JSON.parse(read('demo.json')) as { today: string; library?: number };
  return {
    ...demo,
    tables: await tablesOf(read(`${name}.carrel`), { readFile: read }),
    script: read('demo.txt'),
    sample: Object.fromEntries(readdirSync(`examples/${name}/sample`).map((file) => [file, read(`sample/${file}`)])),
  };
}

/** A copy that a test may edit, as someone would with a text editor. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Editable = any;

export function editable(tables: unknown): Editable {
  return JSON.parse(JSON.stringify(tables));
}

export function fieldOf(tables: Editable, file: string, name: string): Editable {
  return tables.files
    .find((each: Editable) => each.name === file)
    .fields.find((each: Editable) => each.EFLDNAM === name);
}
