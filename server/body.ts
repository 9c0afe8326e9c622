import type { IncomingMessage } from 'node:http';
import { isObject } from '../runtime/library/json-lines.js';
import { limits } from '../runtime/limits.js';
import { quoted } from '../runtime/values/value.js';
import type { Places } from './places.js';
import { Rejection, retryShortly } from './replies.js';
import { serverLimits } from './limits.js';

const decoder = new TextDecoder('utf-8', { fatal: true });

export function oversized(mostBytes: number): Rejection {
  const size = mostBytes < 2 ** 20 ? `${mostBytes / 2 ** 10} KB` : `${mostBytes / 2 ** 20} MB`;
  return new Rejection('oversized', `The body is larger than ${size}, which is the limit`);
}

function crowded(): Rejection {
  return new Rejection('unavailable', 'Too many long bodies are waiting to be read. Nothing was done', retryShortly);
}

/** Counts as it reads, since a body need not state its length. Once it proves long, reading waits for `makeRoom`. */
function bytesOf(request: IncomingMessage, mostBytes: number, makeRoom?: () => Promise<void>): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > mostBytes) return reject(oversized(mostBytes));
    const chunks: Buffer[] = [];
    let length = 0;
    let room: Promise<unknown> | undefined;
    function giveUp(rejection: Rejection): void {
      request.off('data', keep).resume();
      chunks.length = 0;
      reject(rejection);
    }
    function keep(chunk: Buffer): void {
      length += chunk.length;
      if (length > mostBytes) return giveUp(oversized(mostBytes));
      chunks.push(chunk);
      if (!makeRoom || room || length <= serverLimits.shortBodyBytes) return;
      request.pause();
      const patience = setTimeout(() => giveUp(crowded()), serverLimits.longBodyWaitMs).unref();
      room = makeRoom().then(() => {
        clearTimeout(patience);
        request.resume();
      });
    }
    request.on('data', keep);
    // The request outlasts its body, and must not keep it.
    const finish = (): void => resolve(Buffer.concat(chunks.splice(0)));
    request.on('end', () => (room ? void room.then(finish) : finish()));
    request.on('error', () => reject(new Rejection('invalid', 'The body was cut off')));
  });
}

function textOf(bytes: Buffer): string {
  try {
    return decoder.decode(bytes).trim();
  } catch {
    throw new Rejection('invalid', 'The body is not UTF-8 text');
  }
}

/** Reads the body, and gives it to `use`. A long one holds one of `places` until that is over. */
export async function withBody<T>(
  request: IncomingMessage,
  places: Places,
  use: (body: string) => Promise<T>,
): Promise<T> {
  let place: Promise<void> | undefined;
  try {
    return await use(textOf(await bytesOf(request, limits.messageBytes, () => (place = places.take()))));
  } finally {
    void place?.then(() => places.leave());
  }
}

/** For a route that anyone may call, and that needs only a few words. */
export async function shortBody(request: IncomingMessage): Promise<string> {
  return textOf(await bytesOf(request, serverLimits.shortBodyBytes));
}

/** A JSON object, whatever the request calls it. No body at all is an empty one. */
export function parsedBody(text: string): Record<string, unknown> {
  let body: unknown;
  try {
    body = text === '' ? {} : JSON.parse(text);
  } catch {
    throw new Rejection('invalid', `The body is not JSON: ${quoted(text)}`);
  }
  if (!isObject(body)) throw new Rejection('invalid', 'The body must be an object, such as {"id":1}');
  return body;
}
