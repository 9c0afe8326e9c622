import { readdirSync, readFileSync } from 'node:fs';
import { libraryFrom, tablesOf } from '../terminal/rig.js';

export const folder = 'examples/film-network';
export const definitionPath = `${folder}/film-network.carrel`;
export const definition = readFileSync(definitionPath, 'utf8');
export const tables = await tablesOf(definition);
export const sample = Object.fromEntries(
  readdirSync(`${folder}/sample`).map((name) => [name, readFileSync(`${folder}/sample/${name}`, 'utf8')]),
);

/** The sample, by default on Monday 29 April 1968. */
export function network(today: string | (() => string) = '1968-04-29') {
  return libraryFrom(tables, today, sample);
}
