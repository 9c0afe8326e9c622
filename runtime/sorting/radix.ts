/**
 * A stable sort of keys that lie in one buffer, from their first bytes to their last.
 *
 * Each key of a range gives a word: its next three bytes, and then how many it has left (0-3, or 4 for more). The range
 * is sorted by those words alone, which lie side by side in memory, and each run of equal words whose keys go on
 * becomes a range of its own. So a key is visited a few times, where a comparison sort would visit it twenty.
 */
import { viewOf } from './blocks.js';

const wordBytes = 3;
const goesOn = 4;
const leftBits = 3;
const leftMask = (1 << leftBits) - 1;
const digitBits = 9;
const digitValues = 1 << digitBits;
const digitMask = digitValues - 1;
/** Below this, counting costs more than it saves. */
const fewKeys = 56;

/** The buffer must have four bytes to spare after its last key. */
export class RadixSort {
  private readonly view: DataView;
  private readonly order: Int32Array;
  private readonly words: Int32Array;
  private readonly spareOrder: Int32Array;
  private readonly spareWords: Int32Array;
  private readonly counts = new Int32Array(digitValues);

  /** `bounds` has the start and end of each key. `work` has room for four numbers a key. */
  constructor(
    buffer: Uint8Array,
    private readonly bounds: Int32Array,
    private readonly count: number,
    work: Int32Array,
  ) {
    this.view = viewOf(buffer);
    const part = (index: number): Int32Array => work.subarray(index * count, (index + 1) * count);
    [this.order, this.words, this.spareOrder, this.spareWords] = [0, 1, 2, 3].map(part);
  }

  /** The place in `bounds` of each key, in order. */
  sort(): Int32Array {
    const { order, count } = this;
    for (let at = 0; at < count; at++) order[at] = 2 * at;
    const ranges = count > 1 ? [0, count, 0] : [];
    while (ranges.length > 0) {
      const known = ranges.pop()!;
      const end = ranges.pop()!;
      this.sortRange(ranges.pop()!, end, known, ranges);
    }
    return order;
  }

  private sortRange(start: number, end: number, known: number, ranges: number[]): void {
    const { words } = this;
    const depth = known + this.sharedBytes(start, end, known);
    if (!this.loadWords(start, end, depth)) {
      if (end - start < fewKeys) this.insertionSort(start, end);
      else this.countingSort(start, end);
    }
    for (let first = start, at = start + 1; at <= end; at++) {
      if (at < end && words[at] === words[first]) continue;
      if (at - first > 1 && (words[first] & leftMask) === goesOn) ranges.push(first, at, depth + wordBytes);
      first = at;
    }
  }

  /** How many more bytes all the keys of a range have in common. Copies of a long title are passed in one step. */
  private sharedBytes(start: number, end: number, depth: number): number {
    const { view, bounds, order } = this;
    const first = bounds[order[start]] + depth;
    let shared = bounds[order[start] + 1] - first;
    for (let at = end - 1; at > start && shared > 0; at--) {
      const other = bounds[order[at]] + depth;
      const most = Math.min(shared, bounds[order[at] + 1] - other);
      shared = 0;
      while (shared < most && view.getInt32(first + shared) === view.getInt32(other + shared)) shared += 4;
      while (shared < most && view.getUint8(first + shared) === view.getUint8(other + shared)) shared++;
      if (shared > most) shared = most;
    }
    return shared;
  }

  /** Says whether the words are in order already. */
  private loadWords(start: number, end: number, depth: number): boolean {
    const { view, bounds, order, words } = this;
    let inOrder = true;
    let previous = 0;
    for (let at = start; at < end; at++) {
      const from = bounds[order[at]] + depth;
      const left = Math.min(bounds[order[at] + 1] - from, goesOn);
      let bytes = view.getInt32(from) >>> 8;
      if (left < wordBytes) bytes &= ~(0xffffff >> (8 * left));
      const word = (bytes << leftBits) | left;
      if (word < previous) inOrder = false;
      words[at] = previous = word;
    }
    return inOrder;
  }

  private insertionSort(start: number, end: number): void {
    const { order, words } = this;
    for (let next = start + 1; next < end; next++) {
      const word = words[next];
      const key = order[next];
      let at = next;
      for (; at > start && words[at - 1] > word; at--) {
        words[at] = words[at - 1];
        order[at] = order[at - 1];
      }
      words[at] = word;
      order[at] = key;
    }
  }

  private countingSort(start: number, end: number): void {
    const { order, words, spareOrder, spareWords } = this;
    this.distribute(start, end, 0, words, order, spareWords, spareOrder);
    this.distribute(start, end, digitBits, spareWords, spareOrder, words, order);
    this.distribute(start, end, 2 * digitBits, words, order, spareWords, spareOrder);
    words.set(spareWords.subarray(start, end), start);
    order.set(spareOrder.subarray(start, end), start);
  }

  private distribute(
    start: number,
    end: number,
    shift: number,
    words: Int32Array,
    order: Int32Array,
    toWords: Int32Array,
    toOrder: Int32Array,
  ): void {
    const counts = this.counts.fill(0);
    for (let at = start; at < end; at++) counts[(words[at] >> shift) & digitMask]++;
    for (let digit = 0, place = start; digit < digitValues; digit++) {
      const count = counts[digit];
      counts[digit] = place;
      place += count;
    }
    for (let at = start; at < end; at++) {
      const place = counts[(words[at] >> shift) & digitMask]++;
      toWords[place] = words[at];
      toOrder[place] = order[at];
    }
  }
}
