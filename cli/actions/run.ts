import { CarrelError } from '../../runtime/errors.js';
import { answerJsonLines } from '../../runtime/library/json-lines.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { isNamedAsRecords } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { print } from '../output.js';
import type { MessageFlags } from '../terminal/messages.js';
import { openMessageInput, type MessageInput } from '../terminal/message-input.js';

export interface RunFlags extends StoreFlags, MessageFlags {
  readonly json?: boolean;
  readonly encoding?: string;
  readonly memory?: number;
}

const longRunMilliseconds = 3000;

export async function runAction(definition: string, input: string | undefined, flags: RunFlags): Promise<void> {
  if (input !== undefined && !flags.json && isNamedAsRecords(input)) {
    const advice = /\.jsonl$/i.test(input)
      ? 'For requests in JSON, add --json'
      : 'To load records, use `carrel import`';
    throw new CarrelError('input', `${input} is not named as a file of terminal messages. ${advice}`);
  }
  // A mistyped input must not leave a new store behind.
  const tape = await openMessageInput(input, flags.encoding);
  setTimeout(() => void restrainHeap(), longRunMilliseconds).unref();
  await withLibrary(definition, flags, 'write', async (library) => {
    if (flags.json) return answerJson(library, tape, flags.library);
    await (await import('../terminal/messages.js')).answerMessages(library, tape, flags);
  });
}

/**
 * V8 lets its heap grow to four times what is in use, which with a full cache of blocks is most of a command's budget
 * of memory. Setting a flag slows the loading of Node's own modules, so only a long run does it.
 */
async function restrainHeap(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--heap-growing-percent=100');
}

async function answerJson(library: OpenLibrary, tape: MessageInput, number: number | undefined): Promise<void> {
  for await (const answers of answerJsonLines(library, tape.bytes(), number)) {
    if (answers.some((answer) => !answer.ok && answer.error === 'invalid')) process.exitCode = 1;
    await print(answers.map((answer) => `${JSON.stringify(answer)}\n`).join(''));
  }
}
