/** Gets the tables for DEF, which is a definition or tables compiled from one. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import { limits } from '../runtime/limits.js';
import type { CarriedFile } from '../runtime/storage/backups/note.js';
import type { Tables } from '../runtime/tables/tables.js';
import { compileText, type CompiledDefinition } from './compiler.js';
import { readSource } from './sources.js';
import { cachedTables, cacheTables } from './table-cache.js';

/** Tables are several times the size of their definition. */
const tablesBytes = 20 * limits.definitionBytes;

function holdsTables(text: string): boolean {
  return /^\s*\{/.test(text);
}

/** Arguments in the wrong order, or a name without its ending, are told as such and not as a bad definition. */
function sourceOf(path: string, limitBytes: number): string {
  if (isNamedAsRecords(path)) {
    throw new CarrelError(
      'definition',
      `${path} is named as a file of records. The definition, a .carrel file, comes first`,
    );
  }
  // Notepad and TextEdit add .txt to a name, and Explorer and Finder then hide it.
  const meant = existsSync(path) ? undefined : [`${path}.carrel`, `${path}.txt`].find((other) => existsSync(other));
  if (meant) throw new CarrelError('definition', `There is no ${path}. Did you mean ${meant}?`);
  return readSource(path, limitBytes);
}

export function isNamedAsRecords(path: string): boolean {
  return /\.(csv|tsv|xls[xm]?|ods|mrc|marc|xml|jsonl)$/i.test(path);
}

/** The text of DEF, for a command that has no use for compiled tables. */
export function readDefinition(path: string): string {
  const text = sourceOf(path, limits.definitionBytes);
  if (holdsTables(text))
    throw new CarrelError('definition', `${path} holds compiled tables, and this command needs a definition's text`);
  return text;
}

export async function loadTables(path: string): Promise<Tables> {
  return (await loadDefinition(path)).tables;
}

/** The tables, with the files that they came from. */
export async function loadDefinition(path: string): Promise<{ tables: Tables; files: CarriedFile[] }> {
  const text = sourceOf(path, /\.carrel$/i.test(path) ? limits.definitionBytes : tablesBytes);
  const { tables, included } = await compiled(text, path);
  const calendars = Object.entries(included).map(([name, content]): CarriedFile => {
    return { role: 'calendar', name: name.replaceAll('\\', '/').replace(/^(\.\/)+/, ''), text: content };
  });
  return { tables, files: [{ role: 'definition', name: basename(path), text }, ...calendars] };
}

async function compiled(text: string, path: string): Promise<Pick<CompiledDefinition, 'tables' | 'included'>> {
  if (holdsTables(text)) {
    const { checkedTables } = await import('../runtime/tables/read-tables.js');
    return { tables: await checkedTables(parseJson(text, path), path), included: {} };
  }
  const cached = cachedTables(text, path);
  if (cached) return cached;
  const compilation = await compileText(text, path);
  cacheTables(text, compilation);
  return compilation;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new CarrelError(
      'definition',
      `${path} is damaged: ${(cause as Error).message}. Compile the definition again`,
      { cause },
    );
  }
}
