import type { IncomingMessage } from 'node:http';
import { isObject } from '../../runtime/library/json-lines.js';
import { limits } from '../../runtime/limits.js';
import { quoted } from '../../runtime/values/value.js';
import { Rejection } from './replies.js';

const decoder = new TextDecoder('utf-8', { fatal: true });

function oversized(): Rejection {
  return new Rejection('oversized', `The body is larger than ${limits.messageBytes / 2 ** 20} MB, which is the limit`);
}

/** Counts as it reads, since a body need not state its length. */
function bytesOf(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > limits.messageBytes) return reject(oversized());
    const chunks: Buffer[] = [];
    let length = 0;
    request.on('data', function keep(chunk: Buffer): void {
      length += chunk.length;
      if (length <= limits.messageBytes) return void chunks.push(chunk);
      request.off('data', keep);
      reject(oversized());
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new Rejection('invalid', 'The body was cut off')));
  });
}

/** A JSON object, whatever the request calls it. No body at all is an empty one. */
export async function bodyOf(request: IncomingMessage): Promise<Record<string, unknown>> {
  const bytes = await bytesOf(request);
  let text: string | undefined;
  let body: unknown;
  try {
    text = decoder.decode(bytes).trim();
    body = text === '' ? {} : JSON.parse(text);
  } catch {
    throw new Rejection(
      'invalid',
      text === undefined ? 'The body is not UTF-8 text' : `The body is not JSON: ${quoted(text)}`,
    );
  }
  if (!isObject(body)) throw new Rejection('invalid', 'The body must be an object, such as {"id":1}');
  return body;
}
