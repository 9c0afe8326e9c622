/** What the machine offers to tests: the public data files, outside programs and scratch folders. */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** The folder of real files, or undefined (said aloud) so that the caller skips. */
export function realData(): string | undefined {
  const folder = process.env.CARREL_TEST_DATA;
  if (!folder) console.warn('Skipping tests on real files: CARREL_TEST_DATA is not set.');
  return folder || undefined;
}

/** The path of an outside program, or undefined (said aloud) so that the caller skips. CI allows no such skip. */
export function program(name: string, alsoIn: string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...alsoIn];
  const path = folders.map((folder) => join(folder, name)).find((candidate) => existsSync(candidate));
  if (path) return path;
  if (process.env.CARREL_REQUIRE_TOOLS) throw new Error(`${name} is not installed, and CARREL_REQUIRE_TOOLS is set.`);
  console.warn(`Skipping tests that need ${name}: it is not installed.`);
  return undefined;
}

/** An empty folder that is removed when the current test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'carrel-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
