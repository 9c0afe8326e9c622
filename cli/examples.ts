/** The examples that come with Carrel. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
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

/** An example's demo.json. */
export interface Demo {
  readonly title: string;
  readonly about: string;
  /** Marks the one example that is shown when none is named. */
  readonly first?: boolean;
  readonly today: string;
  readonly library?: number;
  readonly reports: readonly { readonly name: string; readonly with?: Readonly<Record<string, unknown>> }[];
  /** The path of a job, from the example's folder. */
  readonly deck?: string;
}

export function demoOf(name: string): Demo {
  return JSON.parse(readFileSync(join(exampleFolder(name), 'demo.json'), 'utf8')) as Demo;
}

/** The example that a newcomer sees. */
export function firstExample(): string {
  const names = exampleNames();
  return names.find((name) => demoOf(name).first) ?? names[0];
}
