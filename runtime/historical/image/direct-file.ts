/**
 * One direct-access file of the image. It can be read in ID order, searched for one record, and added to.
 *
 * A search finds the track from the track table, the block from that track's index, and then the record in the block.
 * If the record is not there, and the one before its place is flagged, the search follows the chain of records that
 * were added after that one. To add a record is to flag the one before it, link it into that chain, and write it at the
 * end of the file. The step numbers below are those of the lookup in section 3.1 of Sullivan's file specifications.
 *
 * Added records follow the last track, one after another, with no control sections:
 *
 *   4 bytes   TTRD of the record that comes next in ID order, added or old
 *   1 bit     set for a detail, whose header ID is that of the record before it
 *   31 bits   its header ID or its detail ID
 *   its data
 */
import { CarrelError } from '../../errors.js';
import { arrayFromBytes, bytesFromArray, type Bytes } from '../../values/bytes.js';
import { byteAt, displacementLimit, ttrdOf, type AdditionsFile } from './additions-file.js';
import {
  additionFlag,
  blockBytes,
  ImageBlockReader,
  trackBlocks,
  trackBytes,
  tracksOf,
  type PlacedRecord,
} from './blocks.js';
import {
  bigEndian,
  compareIds,
  damaged,
  firstDummy,
  idText,
  isDummy,
  lastDummy,
  longestRecordBytes,
  numberIn,
  statedLength,
  variableLength,
  type Lengths,
  type LogicalRecord,
  type RecordId,
} from './logical-record.js';
import { trackFor, trackTable } from './track-table.js';

const addedDetailFlag = 2 ** 31;
const addedControlBytes = 8;

interface AddedRecord extends LogicalRecord {
  readonly at: number;
  /** Where its pointer leads. */
  readonly next: number;
}

interface SearchResult {
  /** The step that ended the search: 3 and 8 find the record, and 5 and 9 do not. */
  readonly step: 3 | 5 | 8 | 9;
  readonly data?: Bytes;
}

export class DirectFile {
  private contents: Uint8Array;
  private size: number;
  private readonly blocks: ImageBlockReader;
  private readonly table: Bytes;
  /** Where the old records' tracks end. */
  private readonly oldBytes: number;

  constructor(
    readonly number: number,
    private readonly lengths: Lengths,
    contents: Uint8Array,
    private readonly additions: AdditionsFile,
    readonly place: string,
  ) {
    this.contents = new Uint8Array(contents);
    this.size = contents.length;
    this.blocks = new ImageBlockReader((at, length) => this.read(at, length), lengths, place);
    const headers = this.firstHeaders();
    this.table = trackTable(headers);
    this.oldBytes = headers.length * trackBytes;
    if (this.size < this.oldBytes) throw this.cutShort();
  }

  get bytes(): Uint8Array {
    return this.contents.subarray(0, this.size);
  }

  /** The header ID that each track starts with, up to the track of the last dummy. */
  private firstHeaders(): number[] {
    const headers: number[] = [];
    for (let previous: RecordId | undefined; !previous || compareIds(previous, lastDummy) < 0;) {
      const at = headers.length * trackBytes;
      const bases = this.blocks.trackIndex(headers.length).filter((base) => base !== undefined);
      if (bases.length === 0) throw damaged(this.place, at, 'the track index is empty');
      for (const base of bases) {
        const inOrder = previous ? compareIds(previous, base) < 0 : compareIds(firstDummy, base) === 0;
        if (!inOrder || compareIds(base, lastDummy) > 0)
          throw damaged(this.place, at, `the track index has ${idText(base)} out of order`);
        previous = base;
      }
      headers.push(bases[0].header);
    }
    return headers;
  }

  search(id: RecordId): SearchResult {
    if (compareIds(id, firstDummy) <= 0 || compareIds(id, lastDummy) >= 0) return { step: 5 };
    const old = this.oldRecordAtOrBefore(id);
    if (compareIds(old.id, id) === 0) return { step: 3, data: old.data };
    if (!old.flagged) return { step: 5 };
    for (const added of this.addedAfter(old)) if (compareIds(added.id, id) === 0) return { step: 8, data: added.data };
    return { step: 9 };
  }

  /** Steps 1 to 3. */
  private oldRecordAtOrBefore(id: RecordId): PlacedRecord {
    const isReached = (other: RecordId | undefined): boolean => other !== undefined && compareIds(other, id) <= 0;
    // Where a header's details run over several tracks the table gives the last, so go back to the right one.
    for (let track = trackFor(this.table, id.header); ; track--) {
      const block = this.blocks.trackIndex(track).findLastIndex(isReached);
      if (block < 0) continue;
      const found = [...this.blocks.records(track * trackBlocks + block)].findLast((record) => isReached(record.id));
      if (found) return found;
      throw damaged(this.place, track * trackBytes, `block ${block + 1} does not start as the track index says`);
    }
  }

  /** Steps 6 to 8: the chain of records that were added after an old one. */
  private *addedAfter(old: PlacedRecord): Generator<AddedRecord> {
    if (!old.flagged) return;
    const entry = this.additions.get(this.number, old.at);
    let at = entry === undefined ? undefined : byteAt(entry);
    if (at === undefined || at < this.oldBytes)
      throw damaged(this.place, old.at, `the addition flag is set, and ${this.additions.place} leads to no addition`);
    for (let previous = old.id; at >= this.oldBytes;) {
      const control = this.read(at, addedControlBytes);
      const next = byteAt(numberIn(control, 0, 4));
      const word = numberIn(control, 4, 4);
      const id = word < addedDetailFlag ? { header: word, detail: 0 } : { ...previous, detail: word - addedDetailFlag };
      // As IDs must rise, no chain can go round.
      if (compareIds(id, previous) <= 0 || isDummy(id) || next === undefined)
        throw damaged(this.place, at, `the added record ${idText(id)} is out of order, or points nowhere`);
      const start: number = at + addedControlBytes;
      yield { id, data: this.read(start, this.blocks.lengthOf(id, start)), at, next };
      [previous, at] = [id, next];
    }
  }

  /** Sets the flag of the record before, points to the new one, and puts that at the end of the file. */
  insert({ id, data }: LogicalRecord): void {
    const refusal = this.whyNotAdd(id, data);
    if (refusal) throw new CarrelError('input', `${this.place} cannot take record ${idText(id)}: ${refusal}`);
    const old = this.oldRecordAtOrBefore(id);
    const chain = [...this.addedAfter(old)];
    const before = chain.findLast((added) => compareIds(added.id, id) < 0);
    const next = before?.next ?? chain.at(0)?.at ?? this.oldRecordAfter(old).at;

    this.contents[old.at] |= additionFlag >> 8;
    if (before) this.write(before.at, bigEndian(ttrdOf(this.size), 4));
    else this.additions.set(this.number, old.at, ttrdOf(this.size));
    const word = id.detail === 0 ? id.header : addedDetailFlag + id.detail;
    this.write(this.size, bigEndian(ttrdOf(next), 4) + bigEndian(word, 4) + data);
  }

  private whyNotAdd(id: RecordId, data: Bytes): string | undefined {
    const stated = statedLength(this.lengths, id);
    const length = stated === variableLength ? numberIn(data, 0, 2) : stated;
    if (id.header < 1 || id.header >= lastDummy.header) return 'its header ID is out of range';
    if (length === 0 || data.length !== length || length > longestRecordBytes) return 'it is of the wrong length';
    if (id.detail >= addedDetailFlag) return 'an added detail has only 31 bits for its ID';
    if (this.search(id).data !== undefined) return 'that ID is in use';
    if (id.detail > 0 && this.search({ ...id, detail: 0 }).data === undefined) return 'it has no header';
    if (this.oldRecordAtOrBefore(id).at >= displacementLimit) return 'the Additions File reaches only the first 16 MB';
    return undefined;
  }

  private oldRecordAfter({ at }: PlacedRecord): PlacedRecord {
    for (const record of this.oldRecords(Math.floor(at / blockBytes))) if (record.at > at) return record;
    throw damaged(this.place, at, 'the last dummy record does not follow');
  }

  private *oldRecords(firstBlock = 0): Generator<PlacedRecord> {
    const blocks = this.oldBytes / blockBytes;
    for (let block = firstBlock; block < blocks; block++) yield* this.blocks.records(block);
  }

  /** Checks the whole file. Gives its records in ID order, and those of them that it was laid out with. */
  records(): { all: LogicalRecord[]; old: LogicalRecord[] } {
    const placed = [...this.oldRecords()];
    const old = placed.slice(1, -1);
    this.checkLayout(placed, old);
    const all: LogicalRecord[] = [];
    let addedBytes = 0;
    for (const [index, record] of placed.slice(0, -1).entries()) {
      if (index > 0) all.push(record);
      let last: AddedRecord | undefined;
      for (last of this.addedAfter(record)) {
        all.push(last);
        addedBytes += addedControlBytes + last.data.length;
      }
      const following = placed[index + 1];
      if (last && (last.next !== following.at || compareIds(last.id, following.id) >= 0))
        throw damaged(this.place, last.at, 'the added record does not lead back to the next old one');
    }
    if (this.oldBytes + addedBytes !== this.size)
      throw damaged(this.place, this.oldBytes, 'what follows the last track is not all added records in use');
    return { all, old };
  }

  /** There is one way to lay out given records, so every pointer, base, index and filler can be checked at once. */
  private checkLayout(placed: readonly PlacedRecord[], old: readonly LogicalRecord[]): void {
    const stray = placed.find(({ id }, index) => index > 0 && compareIds(placed[index - 1].id, id) >= 0);
    if (stray) throw damaged(this.place, stray.at, `record ${idText(stray.id)} is out of order`);
    const flagged = new Set(placed.slice(0, -1).flatMap(({ at, flagged }) => (flagged ? [at] : [])));
    let at = 0;
    for (const track of tracksOf(old)) {
      for (let next = 0; next < trackBytes; next++, at++) {
        const found = this.contents[at];
        const expected = track.charCodeAt(next);
        if (found !== expected && !(flagged.has(at) && found === (expected | (additionFlag >> 8))))
          throw damaged(this.place, at, 'this does not agree with the records of its track');
      }
    }
    const unflagged = this.additions.displacements(this.number).find((displacement) => !flagged.has(displacement));
    if (unflagged !== undefined)
      throw damaged(this.place, unflagged, `${this.additions.place} has an entry for this, and no flag is set`);
  }

  private read(at: number, length: number): Bytes {
    if (at + length > this.size) throw this.cutShort();
    return bytesFromArray(this.contents, at, at + length);
  }

  private write(at: number, bytes: Bytes): void {
    this.size = Math.max(this.size, at + bytes.length);
    if (this.size > this.contents.length) {
      const larger = new Uint8Array(2 * this.size);
      larger.set(this.contents);
      this.contents = larger;
    }
    this.contents.set(arrayFromBytes(bytes), at);
  }

  private cutShort(): CarrelError {
    return damaged(this.place, this.size, 'the file ends too soon');
  }
}
