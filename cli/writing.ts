/** Records on their way from a command to its output. */
import { extname } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import type { FormatName } from '../runtime/exchange/format-names.js';
import { formatOfName } from '../runtime/exchange/formats.js';
import { writeRecords } from '../runtime/exchange/write.js';
import type { RecordKind } from '../runtime/records/record-kind.js';
import { arrayFromBytes, encodeUtf8, type Bytes } from '../runtime/values/bytes.js';
import type { Row } from '../runtime/values/value.js';
import { refuseBinaryOnTerminal, writeOutput } from './output.js';
import { countingOut } from './progress.js';

export interface WriteFlags {
  readonly format?: FormatName;
  readonly output?: string;
}

/** Names that promise a format which records are not written in. Such a file would not open. */
const misleading: readonly (readonly [RegExp, string])[] = [
  [/^\.(xls|ods|numbers)$/i, 'For a spreadsheet, end the name in .xlsx or .csv'],
  [/^\.(pdf|html?|docx?)$/i, 'For pages to read, use `carrel report`'],
  [/^\.(gz|zip)$/i, 'Write a plain file, and compress that'],
];

/** By the flag, then the output's name, and otherwise `usual`. */
export function outputFormat({ format, output }: WriteFlags, usual: FormatName): FormatName {
  const extension = extname(output ?? '');
  const advice = misleading.find(([pattern]) => pattern.test(extension))?.[1];
  if (advice && !format) throw new CarrelError('input', `Records cannot be written as ${extension}. ${advice}`);
  const chosen = format ?? formatOfName(output ?? '') ?? usual;
  refuseBinaryOnTerminal(chosen, output);
  return chosen;
}

export function writeRows(
  kind: RecordKind,
  rows: AsyncIterable<readonly Row[]>,
  format: FormatName,
  output: string | undefined,
): Promise<void> {
  return writeOutput(writeRecords(kind, countingOut(rows, output), format), output);
}

/** The heading waits for the first lines, so that a failure before them leaves nothing behind. */
export function writeLines(
  heading: string,
  lines: AsyncIterable<readonly Bytes[]>,
  output: string | undefined,
): Promise<void> {
  async function* parts(): AsyncGenerator<Uint8Array> {
    let start = encodeUtf8(heading);
    for await (const batch of countingOut(lines, output)) {
      yield arrayFromBytes(start + batch.join(''));
      start = '';
    }
    yield arrayFromBytes(start);
  }
  return writeOutput(parts(), output);
}
