import type { RecordKind } from '../records/record-kind.js';
import type { Row } from '../values/value.js';
import type { FormatName } from './format-names.js';
import type { WrittenCopies } from './format.js';
import { formatNamed } from './formats.js';

/** The pieces of a file that holds these records. Strings are to be written as UTF-8. */
export async function* writeRecords(
  kind: RecordKind,
  batches: AsyncIterable<readonly Row[]>,
  format: FormatName,
  copies?: WrittenCopies,
): AsyncIterable<string | Uint8Array> {
  const write = await formatNamed(format).writer();
  // A source that fails at once, as a sort of bad input does, is not to leave a line of headings behind.
  const source = batches[Symbol.asyncIterator]();
  const first = await source.next();
  async function* all(): AsyncIterable<readonly Row[]> {
    for (let next = first; !next.done; next = await source.next()) yield next.value;
  }
  try {
    yield* write(kind, all(), copies);
  } finally {
    await source.return?.();
  }
}
