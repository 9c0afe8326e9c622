/** Steps through a range of a run, in either direction. */
import { sharedLength, type Bytes } from '../../values/bytes.js';
import type { WriteCursor } from '../merge.js';
import type { KeyRange, Write } from '../store.js';
import type { EntryReader } from './entries.js';
import type { Run, Track } from './run.js';
import { countBefore, lastUpTo, type Span } from './span.js';

export class ForwardCursor implements WriteCursor {
  key: Bytes = '';
  record: Bytes | undefined = undefined;
  private readonly low: Bytes;
  private readonly high: Bytes | undefined;
  private trackNumber = 0;
  private track: Track | undefined = undefined;
  private spanNumber = 0;
  private reader: EntryReader | undefined = undefined;
  private done = false;

  /** `keep` says whether what is read goes into the cache. */
  constructor(
    private readonly run: Run,
    range: KeyRange,
    private readonly keep: boolean,
  ) {
    this.low = range.low;
    this.high = range.high;
  }

  next(): boolean {
    if (this.done) return false;
    let reader = this.reader;
    if (!reader?.next()) reader = this.reader = this.track ? this.enterNextSpan(this.track) : this.start();
    if (!reader || this.isPast(reader.key)) {
      this.done = true;
      return false;
    }
    this.key = reader.key;
    this.record = reader.record;
    return true;
  }

  private isPast(key: Bytes): boolean {
    return this.high !== undefined && key >= this.high;
  }

  private start(): EntryReader | undefined {
    const { bases } = this.run.trackTable();
    const low = this.low < bases[0] ? bases[0] : this.low;
    this.trackNumber = lastUpTo(bases, low);
    if (this.trackNumber === bases.length - 1 || this.isPast(low)) return undefined;
    const track = this.run.track(this.trackNumber, this.keep);
    this.spanNumber = lastUpTo(track.bases, low);
    const reader = this.run.span(track, this.spanNumber, this.keep).readerBefore(low);
    const matched = reader.stepTo(low);
    this.track = track;
    if (matched < 0) return this.enterNextSpan(track);
    // Most short ranges have nothing in most runs. Every key in a range starts with what its two ends have in common.
    if (this.high !== undefined && matched < sharedLength(low, this.high)) return undefined;
    reader.take(low);
    return reader;
  }

  /** Moves only once the reading has succeeded, so that a cursor that has thrown never skips what it could not read. */
  private enterNextSpan(track: Track): EntryReader | undefined {
    let trackNumber = this.trackNumber;
    let spanNumber = this.spanNumber + 1;
    if (spanNumber === track.bases.length) {
      const { bases } = this.run.trackTable();
      if (++trackNumber === bases.length - 1 || this.isPast(bases[trackNumber])) return undefined;
      track = this.run.track(trackNumber, this.keep);
      spanNumber = 0;
    }
    if (this.isPast(track.bases[spanNumber])) return undefined;
    const reader = this.run.span(track, spanNumber, this.keep).reader();
    reader.next();
    this.trackNumber = trackNumber;
    this.track = track;
    this.spanNumber = spanNumber;
    return reader;
  }
}

export class BackwardCursor implements WriteCursor {
  key: Bytes = '';
  record: Bytes | undefined = undefined;
  private readonly low: Bytes;
  /** Everything still to come lies before this key. */
  private high: Bytes | undefined;
  private span: Span | undefined = undefined;
  private spanBase: Bytes = '';
  private stretch = 0;
  private unpacked: Write[] = [];

  constructor(
    private readonly run: Run,
    range: KeyRange,
  ) {
    this.low = range.low;
    this.high = range.high;
  }

  next(): boolean {
    for (;;) {
      const write = this.unpacked.pop();
      if (!write) {
        if (!this.unpackMore()) return false;
      } else if (write.key < this.low) {
        this.high = this.low;
        this.span = undefined;
        this.unpacked = [];
        return false;
      } else if (this.high === undefined || write.key < this.high) {
        this.key = write.key;
        this.record = write.record;
        return true;
      }
    }
  }

  private unpackMore(): boolean {
    if (this.span && this.stretch > 0) {
      this.unpacked = this.span.unpack(--this.stretch);
      return true;
    }
    if (this.span) this.high = this.spanBase;
    const { bases } = this.run.trackTable();
    const end = bases[bases.length - 1];
    const high = this.high === undefined || this.high > end ? end : this.high;
    if (high <= this.low || high <= bases[0]) return false;

    const track = this.run.track(countBefore(bases, high) - 1, true);
    const spanNumber = countBefore(track.bases, high) - 1;
    this.span = this.run.span(track, spanNumber, true);
    this.spanBase = track.bases[spanNumber];
    this.stretch = this.span.stretchBefore(high);
    this.unpacked = this.span.unpack(this.stretch);
    return true;
  }
}
