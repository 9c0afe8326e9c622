import { CarrelError } from '../errors.js';
import type { RecordKind } from '../records/record-kind.js';
import { quoted, type Row } from '../values/value.js';
import { formats, writeFormats, type WriteFormat } from './formats.js';

/** The pieces of a file that holds these records. Strings are to be written as UTF-8. */
export async function* writeRecords(
  kind: RecordKind,
  batches: AsyncIterable<readonly Row[]>,
  format: WriteFormat,
): AsyncIterable<string | Uint8Array> {
  if (!writeFormats.includes(format)) {
    throw new CarrelError('input', `There is no format ${quoted(format)}. The formats are: ${writeFormats.join(', ')}`);
  }
  const write = await formats[format].writer();
  // A source that fails at once, as a sort of bad input does, is not to leave a line of headings behind.
  const source = batches[Symbol.asyncIterator]();
  const first = await source.next();
  async function* all(): AsyncIterable<readonly Row[]> {
    for (let next = first; !next.done; next = await source.next()) yield next.value;
  }
  try {
    yield* write(kind, all());
  } finally {
    await source.return?.();
  }
}
