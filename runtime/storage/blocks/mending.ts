/**
 * Works a CRC-32 backwards. It is linear, so the difference between the checksum that was stored and the one that is
 * found depends only on what has changed and on how far that is from the end. Undoing one byte's step at a time finds
 * the single byte that would explain it, if there is one.
 */
import { checksum } from './checksum.js';

const polynomial = 0xedb88320;
/** What each byte adds to the register. No two have the same top byte, which is what lets a step be undone. */
const effects = Array.from({ length: 256 }, (_, byte) => {
  let register = byte;
  for (let bit = 0; bit < 8; bit++) register = (register >>> 1) ^ (register & 1 ? polynomial : 0);
  return register >>> 0;
});
const byteByTop = new Map(effects.map((effect, byte) => [effect >>> 24, byte]));

/**
 * Wider damage passes for one wrong byte by chance, as often as there are such faults to choose from in 2³²: once in
 * 4,000 for a block of 4,096 bytes. In bytes so long that this many would be exceeded, only a wrong bit is looked for.
 */
const usualFaultsTried = 2 ** 21;

function lastByteOf(register: number): number {
  return byteByTop.get(register >>> 24) as number;
}

function stepBack(register: number): number {
  const byte = lastByteOf(register);
  return (((register ^ effects[byte]) << 8) | byte) >>> 0;
}

/** The seed from which `bytes` have the checksum `sum`. There is always exactly one. */
export function seedOf(bytes: Uint8Array, sum: number): number {
  let register = (checksum(bytes, 0) ^ sum) >>> 0;
  for (let step = 0; step < bytes.length; step++) register = stepBack(register);
  return register;
}

export interface Checked {
  readonly bytes: Uint8Array;
  /** One byte was wrong, in them or in their checksum. */
  readonly isMended: boolean;
}

/** The bytes as they were when their checksum was `sum`. Undefined unless they are sound, or just one byte is wrong. */
export function checkOrMend(
  bytes: Uint8Array,
  seed: number,
  sum: number,
  mostFaultsTried = usualFaultsTried,
): Checked | undefined {
  const difference = (checksum(bytes, seed) ^ sum) >>> 0;
  if (difference === 0) return { bytes, isMended: false };
  if (bytes.length * 8 > mostFaultsTried) return undefined;
  const triesOnlyBits = bytes.length * 255 > mostFaultsTried;

  const faults: { at: number; flipped: number }[] = [];
  let register = difference;
  for (let at = bytes.length - 1; at >= 0; at--, register = stepBack(register)) {
    const flipped = lastByteOf(register);
    const isOneBit = (flipped & (flipped - 1)) === 0;
    if (register === effects[flipped] && (isOneBit || !triesOnlyBits)) faults.push({ at, flipped });
  }
  const isInChecksum = [0, 8, 16, 24].some((shift) => (difference & ~(0xff << shift)) === 0);
  if (isInChecksum) return faults.length === 0 ? { bytes, isMended: true } : undefined;
  if (faults.length !== 1) return undefined;
  const mended = Uint8Array.from(bytes);
  mended[faults[0].at] ^= faults[0].flipped;
  return { bytes: mended, isMended: true };
}
