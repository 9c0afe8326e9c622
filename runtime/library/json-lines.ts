/** The JSON protocol: one request a line, one answer a line, in order. */
import { invalid, type Answer } from '../transactions/answers.js';
import type { Request } from '../transactions/procedure.js';
import { quoted } from '../values/value.js';
import { inputLines, type InputLine } from './lines.js';
import type { OpenLibrary } from './open-library.js';

/** More than one read of a file or a pipe usually brings, so that a read takes one sync. */
const mostLinesInCommit = 2000;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Checks the shape of `{ run, with, requestId }`. The executor checks what is in it. */
export function requestFrom(message: unknown, library?: number): Request | Answer {
  if (!isObject(message)) return invalid('A request is an object, such as {"run":"NAME","with":{…}}');
  for (const key in message) {
    if (key !== 'run' && key !== 'with' && key !== 'requestId') {
      return invalid(`${quoted(key)} is no part of a request, which has "run", "with" and "requestId"`, key);
    }
  }
  const { run: name, with: inputs, requestId } = message;
  if (typeof name !== 'string') return invalid('run: the name of a transaction is needed', 'run');
  if (inputs !== undefined && inputs !== null && !isObject(inputs))
    return invalid('with: the inputs must be an object', 'with');
  return { name, inputs: inputs ?? {}, library, requestId: (requestId ?? undefined) as string | undefined };
}

function parse(line: InputLine, number: number, library?: number): Request | Answer | undefined {
  if (typeof line !== 'string') return invalid(`Line ${number}: ${line.fault}`);
  // Trimming also takes off a byte-order mark.
  const text = line.trim();
  if (text === '') return undefined;
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch {
    return invalid(`Line ${number} is not JSON: ${quoted(text)}`);
  }
  return requestFrom(message, library);
}

/** Yields the answers to each group of lines once they are durable, without waiting for more input. */
export async function* answerJsonLines(
  open: OpenLibrary,
  chunks: AsyncIterable<Uint8Array>,
  library?: number,
): AsyncGenerator<Answer[]> {
  let number = 0;
  for await (const lines of inputLines(chunks)) {
    for (let start = 0; start < lines.length; start += mostLinesInCommit) {
      const parsed: (Request | Answer)[] = [];
      for (const line of lines.slice(start, start + mostLinesInCommit)) {
        const one = parse(line, ++number, library);
        if (one) parsed.push(one);
      }
      const results = await open.submit(parsed.filter((each): each is Request => !('ok' in each)));
      let next = 0;
      yield parsed.map((each) => ('ok' in each ? each : results[next++].answer));
    }
  }
}
