import type { Input } from '../runtime/exchange/input.js';
import type { ReadOptions } from '../runtime/exchange/options.js';
import { say } from './output.js';
import { readingBar } from './progress.js';
import { readOptionsFrom, type ReadFlags } from './read-flags.js';

/** Such an input has no name to call other files after. */
export function isPipe(path: string): boolean {
  return path === '-' || path.startsWith('/dev/');
}

/** The flags' options for reading one input, with its notes said and its progress shown. `next` is the work to follow. */
export function readingOf(input: Input, flags: ReadFlags, next?: string): ReadOptions {
  return { ...readOptionsFrom(flags), note: say, progress: readingBar(input.name, input.size || 1, next) };
}
