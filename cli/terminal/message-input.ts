/** Where requests come from: a file, or a stream that must be answered as it arrives. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { asUtf8 } from '../../runtime/exchange/text/byte-order.js';
import { fileInput, isStandardInput } from '../../runtime/node/inputs.js';
import { cannot } from '../../runtime/node/system-errors.js';
import { warn } from '../output.js';

export interface MessageInput {
  readonly name: string;
  readonly isFile: boolean;
  readonly isKeyboard: boolean;
  bytes(): AsyncIterable<Uint8Array>;
  text(): AsyncIterable<string>;
}

/** `-` is standard input. With an `encoding`, a stream is read to its end first, as a file would be. */
export async function openMessageInput(path = '-', encoding?: string): Promise<MessageInput> {
  if (encoding === undefined) {
    if (isStandardInput(path)) {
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

function streamTape(name: string, open: () => AsyncIterable<Uint8Array>, isKeyboard: boolean): MessageInput {
  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      yield* open();
    } catch (cause) {
      throw cannot('input', `read ${name}`, cause);
    }
  }
  return { name, isFile: false, isKeyboard, bytes, text: () => decoded(bytes()) };
}

async function* decoded(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of asUtf8(chunks)) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}
