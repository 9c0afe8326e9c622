/** Where requests come from: a file, or a stream that must be answered as it arrives. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { CarrelError } from '../../runtime/errors.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { systemCause } from '../system-errors.js';
import { warn } from '../output.js';

export interface Tape {
  readonly name: string;
  readonly isFile: boolean;
  readonly isKeyboard: boolean;
  bytes(): AsyncIterable<Uint8Array>;
  text(): AsyncIterable<string>;
}

/** `-` is standard input. With an `encoding`, a stream is read to its end first, as a file would be. */
export async function openTape(path = '-', encoding?: string): Promise<Tape> {
  if (encoding === undefined) {
    if (path === '-' || path === '/dev/stdin') {
      return streamTape('standard input', () => process.stdin, process.stdin.isTTY === true);
    }
    const stats = await stat(path).catch(() => undefined);
    if (stats && !stats.isFile() && !stats.isDirectory()) return streamTape(path, () => createReadStream(path), false);
  }
  const input = await fileInput(path);
  const { TextInput } = await import('../../runtime/exchange/text/decode.js');
  return {
    name: input.name,
    isFile: true,
    isKeyboard: false,
    bytes: () => input.chunks(),
    text: () => new TextInput(input, { encoding, note: (note) => warn(`${input.name}: ${note}`) }).pieces(),
  };
}

function streamTape(name: string, open: () => AsyncIterable<Uint8Array>, isKeyboard: boolean): Tape {
  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      yield* open();
    } catch (cause) {
      throw new CarrelError('input', `Cannot read ${name}: ${systemCause(cause)}`, { cause });
    }
  }
  return { name, isFile: false, isKeyboard, bytes, text: () => decoded(bytes()) };
}

/** A stream cannot be read twice to guess its code page, so it is UTF-8 unless it is marked as UTF-16. */
async function* decoded(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let start = Buffer.alloc(0);
  for await (let chunk of chunks) {
    if (!decoder) {
      chunk = start = Buffer.concat([start, chunk]);
      if (start.length < 2 && start.every((byte) => byte >= 0xfe)) continue;
      const mark = start.toString('hex', 0, 2);
      decoder = new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8');
    }
    yield decoder.decode(chunk, { stream: true });
  }
  yield decoder?.decode() ?? '';
}
