/** What the machine offers to tests: the public data files, outside programs and scratch folders. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { findProgram, isWindows } from './programs.js';

/** The folder of real files, or undefined (said aloud) so that the caller skips. */
export function realData(): string | undefined {
  const folder = process.env.CARREL_TEST_DATA;
  if (!folder) console.warn('Skipping tests on real files: CARREL_TEST_DATA is not set.');
  return folder || undefined;
}

/** The path of an outside program, or undefined (said aloud) so that the caller skips. CI allows no such skip. */
export function program(name: string, alsoIn: string[] = []): string | undefined {
  const path = findProgram(name, alsoIn);
  if (path) return path;
  if (process.env.CARREL_REQUIRE_TOOLS) throw new Error(`${name} is not installed, and CARREL_REQUIRE_TOOLS is set.`);
  console.warn(`Skipping tests that need ${name}: it is not installed.`);
  return undefined;
}

/** For `test.skipIf`: true on Windows (said aloud), which lacks what the test needs. */
export function windowsLacks(what: string): boolean {
  if (isWindows) console.warn(`Skipping tests that need ${what}: Windows has none.`);
  return isWindows;
}

/** An empty folder that is removed when the current test ends. */
export function scratchFolder(): string {
  // The temporary folder is reached through a link on macOS, and may have a shortened name on Windows.
  const folder = mkdtempSync(join(realpathSync.native(tmpdir()), 'carrel-test-'));
  // Windows keeps a folder until the processes that were in it have quite gone.
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}
