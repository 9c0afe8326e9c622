import { expect, test } from 'vitest';
import { inputLines } from '../../../runtime/library/lines.js';

/** A byte at a time, as a slow pipe might give them. */
async function linesOf(bytes: Iterable<number>) {
  async function* chunks() {
    for (const byte of bytes) yield Uint8Array.of(byte);
  }
  const lines = [];
  for await (const batch of inputLines(chunks())) lines.push(...batch);
  return lines;
}

const wide = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

test('UTF-16 is read in either byte order', async () => {
  expect(await linesOf(wide('é\nb'))).toEqual(['é', 'b']);
  expect(await linesOf(wide('é\nb').swap16())).toEqual(['é', 'b']);
});

test('half a character at the end does not vanish', async () => {
  expect(await linesOf(wide('a\nb').subarray(0, -1))).toEqual(['a', '\ufffd']);
  expect(await linesOf([0xff])).toEqual([{ fault: expect.stringContaining('not UTF-8') }]);
});
