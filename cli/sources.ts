/** Reads the text of definitions and the files that they name, however an editor saved them. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { CarrelError } from '../runtime/errors.js';
import { markedUtf16 } from '../runtime/exchange/text/byte-order.js';
import { cannot } from '../runtime/node/system-errors.js';

/** UTF-16 is told by its byte-order mark. Anything else is read as UTF-8, where a bad byte becomes U+FFFD. */
export function decodeSource(bytes: Uint8Array): string {
  return new TextDecoder(markedUtf16(bytes) ?? 'utf-8').decode(bytes);
}

function readUpTo(path: string, limitBytes: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    // A pipe has no size, so the limit is kept while reading.
    const chunkBytes = Math.min(Math.max(fstatSync(file).size + 1, 1 << 16), limitBytes + 1);
    for (let total = 0; total <= limitBytes;) {
      const chunk = Buffer.allocUnsafe(chunkBytes);
      const read = readSync(file, chunk);
      if (read === 0) break;
      chunks.push(chunk.subarray(0, read));
      total += read;
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(file);
  }
}

export function readSource(path: string, limitBytes: number): string {
  let bytes: Buffer;
  try {
    bytes = readUpTo(path, limitBytes);
  } catch (cause) {
    throw cannot('definition', `read ${path}`, cause);
  }
  if (bytes.length > limitBytes)
    throw new CarrelError('definition', `${path} is larger than the limit of ${limitBytes / 2 ** 20} MB`);
  const text = decodeSource(bytes);
  const broken = bytes.includes('\ufffd') ? -1 : text.indexOf('\ufffd');
  if (broken < 0) return text;
  const line = text.slice(0, broken).split('\n').length;
  throw new CarrelError(
    'definition',
    `${path}:${line}: the text is not UTF-8, and its code page cannot be told. Save it as UTF-8`,
  );
}
