/**
 * The log holds one frame for each commit, after an empty frame 0 that ties the file to its manifest.
 *
 *     4 bytes  the frame's number
 *     4 bytes  how many bytes of entries follow this header
 *     4 bytes  CRC-32 of the entries, seeded with that of the frame before
 *     4 bytes  CRC-32 of the twelve bytes above, seeded with the log's salt
 *     entries
 *
 * The manifest records how much of the log is sealed. A frame is begun only once the one before it is synced, so a
 * crash can spoil the last frame alone. A bad frame that is sealed, or has another after it, is damage.
 */
import { CarrelError } from '../../errors.js';
import { bytesFromArray } from '../../values/bytes.js';
import type { Write } from '../store.js';
import { checksum, newSalt, numbersIn } from './checksum.js';
import { EntryReader, EntryWriter } from './entries.js';
import type { LogPosition } from './manifest.js';

export const headerBytes = 16;

export interface LogFrame {
  readonly bytes: Uint8Array;
  /** Where the log stands with this frame in it. */
  readonly end: LogPosition;
}

export function firstFrame(logNumber: number): LogFrame {
  return nextFrame(startOf(logNumber, newSalt()), []);
}

export function nextFrame(position: LogPosition, writes: readonly Write[]): LogFrame {
  const writer = new EntryWriter();
  writer.restart(headerBytes);
  for (const { key, record } of writes) writer.add(key, record);
  const bytes = writer.written();
  const sum = checksum(bytes.subarray(headerBytes), position.checksum);
  const numbers = numbersIn(bytes);
  numbers.setUint32(0, position.frames);
  numbers.setUint32(4, bytes.length - headerBytes);
  numbers.setUint32(8, sum);
  numbers.setUint32(12, checksum(bytes.subarray(0, 12), position.salt));
  return { bytes, end: after(position, bytes.length, sum) };
}

/** Reads a log's writes in the order they were committed. What is left past `end` is a last frame to be dropped. */
export class LogReader {
  end: LogPosition;
  private readonly numbers: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly sealed: LogPosition,
    private readonly place: string,
  ) {
    this.end = startOf(sealed.number, sealed.salt);
    this.numbers = numbersIn(bytes);
  }

  /** Each write is good only until the next is asked for. */
  *writes(): Generator<Write> {
    const { bytes, sealed, place } = this;
    if (bytes.length < sealed.bytes) {
      const cause = `it has ${bytes.length} bytes, and was sealed with ${sealed.bytes}`;
      throw new CarrelError('damaged', `${place} is cut short or out of date: ${cause}`);
    }
    for (let entries; (entries = this.readFrame());) {
      const reader = new EntryReader(bytesFromArray(entries), place);
      while (reader.next()) yield reader;
    }
    if (this.end.bytes < sealed.bytes || this.hasLaterFrame()) throw this.damaged('its checksum is wrong');
  }

  private readFrame(): Uint8Array | undefined {
    const { end, sealed, numbers } = this;
    const at = end.bytes;
    if (!this.isHeader(at) || numbers.getUint32(at) !== end.frames) return undefined;
    const length = numbers.getUint32(at + 4);
    const entries = this.bytes.subarray(at + headerBytes, at + headerBytes + length);
    const sum = numbers.getUint32(at + 8);
    if (entries.length < length || checksum(entries, end.checksum) !== sum) return undefined;
    const next = after(end, headerBytes + length, sum);
    if (at < sealed.bytes && next.bytes >= sealed.bytes && (next.bytes > sealed.bytes || sum !== sealed.checksum)) {
      throw this.damaged('it is not the frame that was sealed');
    }
    this.end = next;
    return entries;
  }

  private hasLaterFrame(): boolean {
    const { bytes, end, numbers } = this;
    if (this.isHeader(end.bytes)) return end.bytes + headerBytes + numbers.getUint32(end.bytes + 4) < bytes.length;
    // The frame's length is lost with its header, so a later header may be anywhere.
    for (let at = end.bytes + 1; at + headerBytes <= bytes.length; at++) {
      const ahead = numbers.getUint32(at) - end.frames;
      if (ahead > 0 && ahead * headerBytes <= bytes.length && this.isHeader(at)) return true;
    }
    return false;
  }

  private isHeader(at: number): boolean {
    if (at + headerBytes > this.bytes.length) return false;
    return this.numbers.getUint32(at + 12) === checksum(this.bytes.subarray(at, at + 12), this.sealed.salt);
  }

  private damaged(cause: string): CarrelError {
    const { frames, bytes } = this.end;
    return new CarrelError('damaged', `${this.place}, frame ${frames} (from byte ${bytes}), is damaged: ${cause}`);
  }
}

function startOf(number: number, salt: number): LogPosition {
  return { number, salt, frames: 0, bytes: 0, checksum: salt };
}

function after({ number, salt, frames, bytes }: LogPosition, frameBytes: number, sum: number): LogPosition {
  return { number, salt, frames: frames + 1, bytes: bytes + frameBytes, checksum: sum };
}
