import { printReport, type PrintOptions } from '../printing/report.js';
import { readClock } from './clock.js';
import type { OpenLibrary } from './open-library.js';

/** The parts of a report's file, from one snapshot, which is held until the last is taken or the rest are given up. */
export function streamReport(
  library: OpenLibrary,
  name: string,
  options: Pick<PrintOptions, 'format' | 'with' | 'fonts' | 'warn'>,
): AsyncGenerator<string | Uint8Array> {
  const { evaluator, settings } = library;
  const all = { ...settings, ...readClock(settings), ...options };
  return library.streaming((snapshot) => printReport(evaluator, snapshot, name, all));
}
