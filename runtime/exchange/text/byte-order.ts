/** UTF-16, which some Windows shells and editors write, is told by its byte-order mark. */
import { joinChunks } from '../input.js';

export function markedUtf16([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

/** A stream cannot be read twice to guess its code page, so it is UTF-8 unless it is marked as UTF-16. */
export async function* asUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let start: Uint8Array | undefined = new Uint8Array();
  let wide: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (start) {
      chunk = start = joinChunks([start, chunk]);
      if (chunk.length < 2 && chunk.every((byte) => byte >= 0xfe)) continue;
      const encoding = markedUtf16(chunk);
      wide = encoding && new TextDecoder(encoding);
      start = undefined;
    }
    yield wide ? encoder.encode(wide.decode(chunk, { stream: true })) : chunk;
  }
  // Half a character at the end must not vanish.
  const rest = start ?? encoder.encode(wide?.decode());
  if (rest.length > 0) yield rest;
}
