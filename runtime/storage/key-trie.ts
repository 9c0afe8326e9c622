/**
 * Keys in order, as a PATRICIA trie that branches sixteen ways. A node says where the keys below it first differ, and
 * sorts them by the four bits there. So a search reads a few bytes of the key and compares it with just one other,
 * however much the keys have in common. The trie holds only numbers, and its owner keeps the keys. None is ever removed.
 *
 * A branch is 0 if it is empty, positive for a key, and negative for a node.
 */
import type { Bytes } from '../values/bytes.js';
import type { KeyRange } from './store.js';

/** Each key is known by a positive number, which is greater than that of any key before it. */
export interface KeptKeys {
  is(number: number, key: Bytes): boolean;
  /** How many leading bytes the two have in common. */
  sharedWith(number: number, key: Bytes): number;
  /** As {@link codeAt} gives it. */
  codeAt(number: number, at: number): number;
}

const wayBits = 4;
const ways = 1 << wayBits;
/** Its first branch holds all the rest, so that the top of the trie is no special case. */
const anchor = 0;
/** Later than any position: the keys do not differ. */
const same = 2 ** 30 - 16;

/** A byte, with a ninth bit to say that there is one. Past the end of the key it is 0, so a prefix comes first. */
export function codeAt(key: Bytes, at: number): number {
  return at < key.length ? 0x100 | key.charCodeAt(at) : 0;
}

/** A position is 16 times a byte's index, plus 0 for its ninth bit, 4 for its high four bits, or 8 for its low four. */
function digitOf(code: number, position: number): number {
  return (code >> (8 - (position & 15))) & 15;
}

export class KeyTrie {
  size = 0;
  branches = new Int32Array(ways * 8);
  /** Two numbers for each node: its position, and some key below it. */
  private facts = new Int32Array(2 * 8);
  private nodes = 1;
  private newest = 0;
  /** Left by `locate`: where the key parts from the nearest one, that one's digit there, and the slots on the way. */
  private position = 0;
  private otherDigit = 0;
  private readonly path = [anchor];
  private depth = 0;

  constructor(private readonly keys: KeptKeys) {}

  /** The key's number, or 0 if it is not here. */
  find(key: Bytes): number {
    const { branches, facts } = this;
    let branch = branches[anchor];
    while (branch < 0) {
      const position = facts[-2 * branch];
      branch = branches[-ways * branch + digitOf(codeAt(key, position >> 4), position)];
    }
    return branch !== 0 && this.keys.is(branch, key) ? branch : 0;
  }

  /** Gives the key's number. If it was not here, that is `fresh`, and the owner must now keep the key under it. */
  enter(key: Bytes, fresh: number): number {
    const nearest = this.locate(key);
    const { position } = this;
    if (nearest !== 0 && position === same) return nearest;
    let slot = this.path[this.depth];
    const below = this.branches[slot];
    if (below !== 0) {
      const isThere = below < 0 && this.facts[-2 * below] === position;
      const node = isThere ? -below : this.addNode(slot, fresh);
      slot = ways * node + digitOf(codeAt(key, position >> 4), position);
    }
    this.branches[slot] = this.newest = fresh;
    this.size++;
    return fresh;
  }

  /** Steps through the keys that are in the range now. Undefined if there are none. */
  walk({ low, high }: KeyRange, backwards: boolean): KeyWalk | undefined {
    if (this.size === 0 || (high !== undefined && high <= low)) return undefined;
    const walk = this.walkFrom(backwards ? high : low, backwards);
    const first = walk.advance();
    if (first === 0) return undefined;
    const limit = backwards ? low : high;
    const end = limit === undefined ? 0 : this.walkFrom(limit, backwards).advance();
    return first === end ? undefined : walk.between(first, end);
  }

  /** Forwards, it starts with `key` or the one after. Backwards, it starts with the one before. No key is the end. */
  private walkFrom(key: Bytes | undefined, backwards: boolean): KeyWalk {
    if (key === undefined) return new KeyWalk(this, [anchor], true, backwards, this.newest);
    this.locate(key);
    const { position, depth } = this;
    const path = this.path.slice(0, depth + 1);
    const below = this.branches[path[depth]];
    const digit = digitOf(codeAt(key, position >> 4), position);
    if (below < 0 && this.facts[-2 * below] === position) path.push(-ways * below + digit);
    const isBelowLater = position === same || this.otherDigit > digit;
    return new KeyWalk(this, path, isBelowLater !== backwards, backwards, this.newest);
  }

  /**
   * Gives a key that has as much in common with this one as any has, or 0 if there are none. `path[depth]` is then the
   * slot that the key reaches through the nodes that come before `position`.
   */
  private locate(key: Bytes): number {
    const { branches, facts, keys, path } = this;
    let depth = 0;
    let nearest = branches[anchor];
    while (nearest < 0) {
      const position = facts[-2 * nearest];
      const slot = -ways * nearest + digitOf(codeAt(key, position >> 4), position);
      path[++depth] = slot;
      nearest = branches[slot] || facts[1 - 2 * nearest];
    }
    if (nearest !== 0) {
      const at = keys.sharedWith(nearest, key);
      const otherCode = keys.codeAt(nearest, at);
      const unlike = otherCode ^ codeAt(key, at);
      const position = unlike === 0 ? same : 16 * at + (unlike > 0xff ? 0 : unlike > 0xf ? 4 : 8);
      while (depth > 0 && facts[2 * (path[depth] >> wayBits)] >= position) depth--;
      this.position = position;
      this.otherDigit = digitOf(otherCode, position);
    }
    this.depth = depth;
    return nearest;
  }

  /** Puts a node for `position` in the slot, above what was there. */
  private addNode(slot: number, someKey: number): number {
    const node = this.nodes++;
    if (2 * this.nodes > this.facts.length) {
      this.facts = enlarged(this.facts);
      this.branches = enlarged(this.branches);
    }
    this.facts[2 * node] = this.position;
    this.facts[2 * node + 1] = someKey;
    this.branches[ways * node + this.otherDigit] = this.branches[slot];
    this.branches[slot] = -node;
    return node;
  }
}

function enlarged(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(4 * numbers.length);
  larger.set(numbers);
  return larger;
}

/** It compares no keys on the way. Keys that are added meanwhile neither disturb it nor show in it. */
export class KeyWalk {
  private upcoming = 0;
  /** The first key beyond the range, or 0. */
  private end = 0;

  /** `path` is the slot at each level. What is in the last is still to be visited if `isAhead`. */
  constructor(
    private readonly trie: KeyTrie,
    private readonly path: number[],
    private isAhead: boolean,
    private readonly backwards: boolean,
    private readonly newest: number,
  ) {}

  between(first: number, end: number): this {
    this.upcoming = first;
    this.end = end;
    return this;
  }

  /** The next key's number, or 0 at the end of the range. */
  next(): number {
    const number = this.upcoming;
    if (number === this.end) return 0;
    this.upcoming = this.advance();
    return number;
  }

  /** The next key's number, whatever the range, or 0 at the end of the trie. */
  advance(): number {
    const { path, backwards } = this;
    const { branches } = this.trie;
    const step = backwards ? -1 : 1;
    const lastWay = backwards ? 0 : ways - 1;
    let slot = path.pop() as number;
    for (let isAhead = this.isAhead; ; isAhead = false) {
      let branch = isAhead ? branches[slot] : 0;
      while (branch === 0 && (slot & (ways - 1)) !== lastWay) branch = branches[(slot += step)];
      while (branch < 0) {
        path.push(slot);
        slot = -ways * branch + (ways - 1 - lastWay);
        for (branch = branches[slot]; branch === 0;) branch = branches[(slot += step)];
      }
      if (branch === 0) {
        if (path.length === 0) return 0;
        slot = path.pop() as number;
      } else if (branch <= this.newest) {
        path.push(slot);
        this.isAhead = false;
        return branch;
      }
    }
  }
}
