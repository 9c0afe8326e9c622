/** A user's file, wherever it is kept. */
export interface Input {
  /** What messages call it. Its extension is a hint of the format. */
  readonly name: string;
  readonly size?: number;
  /** The bytes from the start, as often as asked. A chunk is never overwritten. */
  chunks(): AsyncIterable<Uint8Array>;
}

/** Small enough that the records made from one chunk die young. */
export const chunkBytes = 64 * 1024;

export function bytesInput(name: string, data: Uint8Array | string): Input {
  const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  return {
    name,
    size: bytes.length,
    async *chunks(): AsyncIterable<Uint8Array> {
      for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
    },
  };
}

/** Knows how far the latest pass over an input has come. Between a reader's batches, that is the pass which yields them. */
export class WatchedInput implements Input {
  readonly name: string;
  readonly size?: number;
  bytesRead = 0;

  constructor(private readonly input: Input) {
    this.name = input.name;
    this.size = input.size;
  }

  async *chunks(): AsyncIterable<Uint8Array> {
    let total = 0;
    for await (const chunk of this.input.chunks()) {
      this.bytesRead = total += chunk.length;
      yield chunk;
    }
  }
}

export function joinChunks(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** The bytes from `start` up to `end`, or to the end of the input if that comes first. */
export async function* chunksBetween(input: Input, start: number, end: number): AsyncIterable<Uint8Array> {
  let at = 0;
  for await (const chunk of input.chunks()) {
    if (at + chunk.length > start) yield chunk.subarray(Math.max(0, start - at), end - at);
    at += chunk.length;
    if (at >= end) return;
  }
}

export async function bytesBetween(input: Input, start: number, end: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksBetween(input, start, end)) chunks.push(chunk);
  return joinChunks(chunks);
}
