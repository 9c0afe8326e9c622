/**
 * A byte string: a JavaScript string whose every character is 0-255.
 *
 * Keys and packed records are held this way because V8 compares, hashes and slices such strings natively, and `<` on
 * them is byte order. A small Uint8Array costs several times as much to make and to keep.
 */
export type Bytes = string;

const nonAscii = /[\u0080-\uffff]/;
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const hasBuffer = typeof Buffer === 'function';
/** The global is a getter, which is slow to go through. */
const NodeBuffer = hasBuffer ? Buffer : undefined;
/** Short text is converted in here, which spares making a buffer for each value. */
const workspace = hasBuffer ? Buffer.alloc(4096) : undefined;

/** Zeros, in the kind of array that `bytesFromArray` reads quickest. */
export function newBytes(length: number): Uint8Array {
  return hasBuffer ? Buffer.alloc(length) : new Uint8Array(length);
}

/** For so few bytes, a call to Node costs more than the work. */
const mostMadeDirectly = 12;
const fewCodes = Array.from({ length: mostMadeDirectly + 1 }, (_, length) => Array.from({ length }, () => 0));

function fewBytes(array: Uint8Array, start: number, count: number): Bytes {
  const codes = fewCodes[count];
  for (let at = 0; at < count; at++) codes[at] = array[start + at];
  return String.fromCharCode.apply(null, codes);
}

export function bytesFromArray(array: Uint8Array, start = 0, end = array.length): Bytes {
  if (start <= end && end <= Math.min(start + mostMadeDirectly, array.length))
    return fewBytes(array, start, end - start);
  if (NodeBuffer) {
    const buffer = array instanceof NodeBuffer ? array : NodeBuffer.from(array.buffer, array.byteOffset, array.length);
    return buffer.toString('latin1', start, end);
  }
  let bytes = '';
  for (let at = start; at < end; at += 8192) {
    bytes += String.fromCharCode(...array.subarray(at, Math.min(at + 8192, end)));
  }
  return bytes;
}

/** From this length on, a call to Node costs less than the work. */
const fewestCopiedByNode = 40;
const beyondByte = /[\u0100-\uffff]/;

/** Copies `bytes`, from `from` on, to `at` in an array from `newBytes`. Gives false if they were not all bytes. */
export function copyBytes(array: Uint8Array, at: number, bytes: Bytes, from = 0): boolean {
  if (from === 0 && bytes.length >= fewestCopiedByNode && NodeBuffer) {
    (array as Buffer).write(bytes, at, bytes.length, 'latin1');
    return !beyondByte.test(bytes);
  }
  let bits = 0;
  for (let index = from; index < bytes.length; index++) bits |= array[at++] = bytes.charCodeAt(index);
  return bits <= 0xff;
}

export function arrayFromBytes(bytes: Bytes): Uint8Array {
  if (hasBuffer) return Buffer.from(bytes, 'latin1');
  const array = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) array[at] = bytes.charCodeAt(at);
  return array;
}

export function encodeUtf8(text: string): Bytes {
  if (!nonAscii.test(text)) return text;
  if (workspace && 3 * text.length <= workspace.length) return workspace.toString('latin1', 0, workspace.write(text));
  return bytesFromArray(hasBuffer ? Buffer.from(text) : encoder.encode(text));
}

export function decodeUtf8(bytes: Bytes): string {
  if (!nonAscii.test(bytes)) return bytes;
  if (workspace && bytes.length <= workspace.length)
    return workspace.toString('utf8', 0, workspace.write(bytes, 'latin1'));
  return decoder.decode(arrayFromBytes(bytes));
}

/** How many leading bytes the two have in common. */
export function sharedLength(one: Bytes, other: Bytes): number {
  const limit = Math.min(one.length, other.length);
  let length = 0;
  while (length < limit && one.charCodeAt(length) === other.charCodeAt(length)) length++;
  return length;
}

/** The first byte string after all those that start with `prefix`; undefined if there is none. */
export function afterPrefix(prefix: Bytes): Bytes | undefined {
  for (let at = prefix.length - 1; at >= 0; at--) {
    const byte = prefix.charCodeAt(at);
    if (byte < 0xff) return prefix.slice(0, at) + String.fromCharCode(byte + 1);
  }
  return undefined;
}

/** A piece of output, which a writer may give as either. */
export type TextOrBytes = string | Uint8Array;
