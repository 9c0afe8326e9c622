/**
 * Compiled tables, kept by the hash of their definition and of the compiler, so that most commands never load the
 * compiler. The cache is only ever a short cut: whatever goes wrong with it, the definition is compiled again.
 */
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { readBeside, type CompiledDefinition } from './compiler.js';

/** A hash of the compiler's source, which the build puts in. Run from source, nothing is cached. */
declare const COMPILER_HASH: string | undefined;

const entriesKept = 100;
const hashLength = 64;

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function entryPath(text: string): string | undefined {
  if (typeof COMPILER_HASH !== 'string') return undefined;
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'carrel', hashOf(COMPILER_HASH + text));
}

export function cachedTables(
  text: string,
  definitionPath: string,
): Pick<CompiledDefinition, 'tables' | 'included'> | undefined {
  try {
    const path = entryPath(text);
    if (!path) return undefined;
    const entry = readFileSync(path, 'utf8');
    if (hashOf(entry.slice(hashLength)) !== entry.slice(0, hashLength)) return undefined;
    const { tables, included } = JSON.parse(entry.slice(hashLength)) as CompiledDefinition;
    return Object.entries(included).every(([name, was]) => readBeside(definitionPath, name) === was)
      ? { tables, included }
      : undefined;
  } catch {
    return undefined;
  }
}

export function cacheTables(text: string, compilation: CompiledDefinition): void {
  try {
    const path = entryPath(text);
    if (!path) return;
    const folder = dirname(path);
    const json = JSON.stringify({ ...compilation, scenarios: undefined });
    const draft = `${path}.${process.pid}`;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(draft, hashOf(json) + json);
    renameSync(draft, path);
    const entries = readdirSync(folder).map((name) => ({
      path: join(folder, name),
      time: statSync(join(folder, name)).mtimeMs,
    }));
    for (const oldest of entries.sort((a, b) => b.time - a.time).slice(entriesKept)) rmSync(oldest.path);
  } catch {
    // A home folder that cannot be written to only makes the next start slower.
  }
}
