/** The examples that come with Carrel. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CarrelError } from '../runtime/errors.js';
import { quoted } from '../runtime/values/value.js';

/** The bundle lies one folder down from the package's root, as this file does. */
const root = fileURLToPath(new URL('../examples/', import.meta.url));

export function exampleNames(): string[] {
  return readdirSync(root)
    .filter((name) => existsSync(join(root, name, `${name}.carrel`)))
    .sort();
}

/** The folder that holds `NAME.carrel`, `sample/`, `demo.txt` and `demo.json`. */
export function exampleFolder(name: string): string {
  const names = exampleNames();
  if (!names.includes(name))
    throw new CarrelError('input', `There is no example ${quoted(name)}. The examples are: ${names.join(', ')}`);
  return join(root, name);
}
