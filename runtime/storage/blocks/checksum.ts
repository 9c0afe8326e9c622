import crc32 from 'crc-32';

/** CRC-32, carried on from `seed`. */
export function checksum(bytes: Uint8Array, seed: number): number {
  return crc32.buf(bytes, seed) >>> 0;
}

/** Seeds a new file's checksums, so that no other file's bytes pass for its own. It need not be secret. */
export function newSalt(): number {
  return Math.floor(Math.random() * 2 ** 32);
}

export function numbersIn(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
