/** Files, pipes and standard input as Inputs. */
import { randomUUID } from 'node:crypto';
import { createReadStream, unlinkSync } from 'node:fs';
import { open, stat, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CarrelError } from '../errors.js';
import { bytesInput, chunkBytes, type Input } from '../exchange/input.js';
import { patiently } from './renaming.js';
import { cannot } from './system-errors.js';

/** A pipe up to this size is kept in memory. */
const spoolBytes = 4 * 1024 * 1024;

function readError(name: string, error: unknown): CarrelError {
  const isFull = (error as NodeJS.ErrnoException).code === 'ENOSPC';
  return cannot(
    'input',
    `read ${name}`,
    error,
    isFull ? `there is no room in ${tmpdir()} for a copy of it` : undefined,
  );
}

/** Reads one chunk ahead, so that the disk works while the last chunk is parsed. */
async function* chunksOf(file: FileHandle): AsyncIterable<Uint8Array> {
  const readAt = async (position: number): Promise<Uint8Array> => {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(chunkBytes), 0, chunkBytes, position);
    return buffer.subarray(0, bytesRead);
  };
  let position = 0;
  for (let chunk = await readAt(0); chunk.length > 0;) {
    const next = readAt((position += chunk.length));
    // A failure is met below, or not at all if the reader stops here.
    next.catch(() => undefined);
    yield chunk;
    chunk = await next;
  }
}

/** An Input has no `close`, so a spool's file is closed when nothing can read it any more. */
const spools = new FinalizationRegistry<FileHandle>((file) => void file.close());

/** Keeps what can be read only once. The copy loses its name at once, so not even a crash leaves it behind. */
async function spool(name: string, stream: AsyncIterable<Buffer>): Promise<Input> {
  const held: Buffer[] = [];
  let file: FileHandle | undefined;
  let size = 0;
  try {
    for await (const chunk of stream) {
      held.push(chunk);
      if ((size += chunk.length) <= spoolBytes) continue;
      if (!file) {
        const path = join(tmpdir(), `carrel-${randomUUID()}`);
        file = await open(path, 'wx+', 0o600);
        // On Windows a virus scanner may have the new file open for a moment.
        await patiently(() => unlinkSync(path));
      }
      await file.writeFile(Buffer.concat(held.splice(0)));
    }
  } catch (error) {
    await file?.close();
    throw error;
  }
  if (!file) return bytesInput(name, Buffer.concat(held));
  const copy = { file };
  spools.register(copy, file);
  return {
    name,
    size,
    async *chunks(): AsyncIterable<Uint8Array> {
      yield* chunksOf(copy.file);
    },
  };
}

export function isStandardInput(path: string): boolean {
  return path === '-' || path === '/dev/stdin';
}

/** `-` is standard input. `name` is what messages call it. */
export async function fileInput(path: string, name = isStandardInput(path) ? 'standard input' : path): Promise<Input> {
  const isStandard = isStandardInput(path);
  try {
    if (isStandard) return await spool(name, process.stdin);
    const stats = await stat(path);
    if (!stats.isFile()) return await spool(name, createReadStream(path));
    await (await open(path)).close();
    return {
      name,
      size: stats.size,
      async *chunks(): AsyncIterable<Uint8Array> {
        let file: FileHandle | undefined;
        try {
          yield* chunksOf((file = await open(path)));
        } catch (error) {
          throw readError(name, error);
        } finally {
          await file?.close();
        }
      },
    };
  } catch (error) {
    throw readError(name, error);
  }
}
