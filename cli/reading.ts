import type { Input } from '../runtime/exchange/input.js';
import type { ReadOptions } from '../runtime/exchange/options.js';
import { say } from './output.js';
import { readOptionsFrom, type ReadFlags } from './read-flags.js';

const barColumns = 24;
const redrawMilliseconds = 100;

/** The flags' options for reading one input, with its notes said and, on a terminal, a progress bar. */
export function readingOf(input: Input, flags: ReadFlags): ReadOptions {
  let drawnAt = Date.now();
  let shown = false;
  const progress = (bytesRead: number): void => {
    const share = Math.min(bytesRead / (input.size || 1), 1);
    if (share === 1 && shown) process.stderr.write('\r\x1b[K');
    shown &&= share < 1;
    if (share === 1 || Date.now() - drawnAt < redrawMilliseconds) return;
    [drawnAt, shown] = [Date.now(), true];
    const bar = '█'.repeat(Math.round(share * barColumns)).padEnd(barColumns, '░');
    process.stderr.write(`\r\x1b[K${bar} ${Math.floor(share * 100)}% ${input.name.slice(-40)}`);
  };
  return { ...readOptionsFrom(flags), note: say, progress: process.stderr.isTTY ? progress : undefined };
}
