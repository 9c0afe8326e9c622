import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { cannot } from '../../runtime/node/system-errors.js';
import { oversized } from '../body.js';
import { serverLimits } from '../limits.js';
import { Rejection } from '../replies.js';

/** Saves a request's body as a temporary file, for as long as `use` takes. */
export async function withUpload<T>(request: IncomingMessage, use: (path: string) => Promise<T>): Promise<T> {
  const mostBytes = serverLimits.uploadBytes;
  if (Number(request.headers['content-length']) > mostBytes) throw oversized(mostBytes);
  async function* bounded(): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > mostBytes) throw oversized(mostBytes);
      yield chunk;
    }
  }
  const failure = (cause: unknown): Error => {
    if (cause instanceof Rejection) return cause;
    return request.errored
      ? new Rejection('invalid', 'The body was cut off')
      : cannot('storage', 'save the upload', cause);
  };
  const folder = await mkdtemp(join(tmpdir(), 'carrel-upload-')).catch((cause: unknown) =>
    Promise.reject(failure(cause)),
  );
  try {
    const path = join(folder, 'input');
    await pipeline(bounded, createWriteStream(path)).catch((cause: unknown) => Promise.reject(failure(cause)));
    return await use(path);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
