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
  yield* write(kind, batches);
}
