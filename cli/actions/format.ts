import { readFileSync, statSync } from 'node:fs';
import { formatDiagnostic } from '../../language/diagnostics/diagnostic.js';
import { formatDefinition } from '../../language/format/format.js';
import { CarrelError } from '../../runtime/errors.js';
import { markedUtf16 } from '../../runtime/exchange/text/byte-order.js';
import { limits } from '../../runtime/limits.js';
import { Mistakes } from '../compiler.js';
import { announce, print, say, writeOutput } from '../output.js';
import { withWildcardsExpanded } from '../shell-slips.js';
import { readSource } from '../sources.js';

/** One file's mistake does not keep the others from being formatted. */
export async function formatAction(paths: readonly string[], { check }: { check?: boolean }): Promise<void> {
  for (const path of withWildcardsExpanded(paths)) {
    try {
      await formatFile(path, check ?? false);
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      say(error.message);
      process.exitCode = 1;
    }
  }
}

async function formatFile(path: string, check: boolean): Promise<void> {
  const source = readSource(path, limits.definitionBytes);
  const { text, diagnostics } = formatDefinition(source);
  if (text === undefined) throw new Mistakes(diagnostics.map((one) => formatDiagnostic(one, source, path)));
  if (check) {
    if (text === source) return;
    const lines = text.split('\n');
    const line = source.split('\n').findIndex((one, at) => one !== lines[at]) + 1 || lines.length - 1;
    throw new CarrelError('definition', `${path}:${line}: not formatted. \`carrel format\` will do it`);
  }
  // What came down a pipe cannot be put back.
  if (!statSync(path).isFile()) return print(text);
  if (text === source) return;
  await writeOutput([encodedLike(readFileSync(path), text)], path);
  await announce(`Formatted ${path}.\n`);
}

/** The file keeps its encoding, and its byte-order mark if it has one. */
function encodedLike(original: Buffer, text: string): Buffer {
  const wide = markedUtf16(original);
  if (!wide) return Buffer.from(original.toString('hex', 0, 3) === 'efbbbf' ? `\ufeff${text}` : text);
  const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
  return wide === 'utf-16be' ? bytes.swap16() : bytes;
}
