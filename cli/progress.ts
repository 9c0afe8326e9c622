/** One line on a terminal that says how far a long job has come. A short job never shows it. */
import { counted } from '../runtime/wording.js';
import { isStandardOutput } from './output.js';

const barColumns = 24;
const redrawMilliseconds = 100;

let drawnAt = Date.now();
let shown = false;

function draw(text: string): void {
  // A line that wrapped could not be rubbed out.
  process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
  [drawnAt, shown] = [Date.now(), text !== ''];
}

function isDue(): boolean {
  return process.stderr.isTTY && Date.now() - drawnAt >= redrawMilliseconds;
}

export function clearProgress(): void {
  if (shown) draw('');
}

/** A bar for reading an input. Once that is full, `next` stands in its place. */
export function readingBar(name: string, size: number, next = ''): (bytesRead: number) => void {
  drawnAt = Date.now();
  return (bytesRead) => {
    const share = bytesRead / size;
    if (share < 1 && isDue()) {
      const bar = '█'.repeat(Math.round(share * barColumns)).padEnd(barColumns, '░');
      draw(`${bar} ${Math.floor(share * 100)}% ${name.slice(-40)}`);
    } else if (share >= 1 && shown) draw(next);
  };
}

/** Counts records on their way out, unless they go to the terminal themselves. */
export async function* countingOut<T>(
  batches: AsyncIterable<readonly T[]>,
  path: string | undefined,
): AsyncIterable<readonly T[]> {
  const isSeen = isStandardOutput(path) && process.stdout.isTTY;
  let count = 0;
  try {
    for await (const batch of batches) {
      count += batch.length;
      if (isSeen) clearProgress();
      else if (isDue()) draw(`${counted(count, 'record')} written`);
      yield batch;
    }
  } finally {
    clearProgress();
  }
}
