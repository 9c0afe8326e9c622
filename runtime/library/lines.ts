/** Splits a stream of requests into lines, as they arrive, never holding more than the limit of one. */
import { joinChunks } from '../exchange/input.js';
import { asUtf8 } from '../exchange/text/byte-order.js';
import { limits } from '../limits.js';

/** A line's text, or why it cannot be read. */
export type InputLine = string | { readonly fault: string };

const newline = 0x0a;
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const tooLong = { fault: `The line is longer than the limit of ${limits.messageBytes} bytes` };

function decodeLines(bytes: Uint8Array): InputLine[] {
  try {
    if (bytes.length <= limits.messageBytes) return decoder.decode(bytes).split('\n');
  } catch {
    if (!bytes.includes(newline)) return [{ fault: 'The line is not UTF-8 text. Save the file as UTF-8' }];
  }
  if (!bytes.includes(newline)) return [tooLong];
  const lines: InputLine[] = [];
  for (let start = 0; start <= bytes.length;) {
    const end = bytes.indexOf(newline, start);
    lines.push(...decodeLines(bytes.subarray(start, end < 0 ? undefined : end)));
    start = end < 0 ? Infinity : end + 1;
  }
  return lines;
}

/** Each batch is the lines that one chunk completes. */
export async function* inputLines(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<InputLine[]> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  const ending = (last: Uint8Array): InputLine[] => {
    const overflowed = heldBytes > limits.messageBytes;
    const lines = overflowed ? [tooLong, ...decodeLines(last).slice(1)] : decodeLines(joinChunks([...held, last]));
    [held, heldBytes] = [[], 0];
    return lines;
  };
  for await (const chunk of asUtf8(chunks)) {
    const end = chunk.lastIndexOf(newline);
    const lines = end < 0 ? undefined : ending(chunk.subarray(0, end));
    heldBytes += chunk.length - end - 1;
    if (heldBytes <= limits.messageBytes) held.push(chunk.slice(end + 1));
    if (lines) yield lines;
  }
  if (heldBytes > 0) yield ending(new Uint8Array());
}
