/** Lays sorted writes over one another. */
import type { Bytes } from '../values/bytes.js';
import type { Cursor, Write } from './store.js';

/** A cursor that also stops at deletions. Every {@link Cursor} is one. */
export interface WriteCursor extends Write {
  next(): boolean;
}

/** The records that remain when each layer hides those after it. All layers must run in the direction given. */
export function mergeRecords(layers: readonly WriteCursor[], backwards = false): Cursor {
  return new Merge(layers, backwards, false) as Cursor;
}

/** Like {@link mergeRecords}, but keeps deletions, for a result that will itself be laid over something. */
export function mergeWrites(layers: readonly WriteCursor[]): WriteCursor {
  return new Merge(layers, false, true);
}

interface MergeLayer {
  readonly cursor: WriteCursor;
  readonly depth: number;
  key: Bytes;
}

/** Keeps its layers in a sorted array, not a heap: they are few, and one layer often gives many keys in a row. */
class Merge implements WriteCursor {
  key: Bytes = '';
  record: Bytes | undefined = '';
  private layers: MergeLayer[] | undefined = undefined;

  constructor(
    private readonly cursors: readonly WriteCursor[],
    private readonly backwards: boolean,
    private readonly keepDeletions: boolean,
  ) {}

  next(): boolean {
    for (;;) {
      const layers = this.layers ? this.advance(this.layers) : this.start();
      if (layers.length === 0) return false;
      const first = layers[0];
      if (first.key === this.key) continue;
      this.key = first.key;
      this.record = first.cursor.record;
      if (this.record !== undefined || this.keepDeletions) return true;
    }
  }

  private start(): MergeLayer[] {
    const layers: MergeLayer[] = [];
    for (let depth = 0; depth < this.cursors.length; depth++) {
      const cursor = this.cursors[depth];
      if (!cursor.next()) continue;
      const layer = { cursor, depth, key: cursor.key };
      let at = layers.length;
      for (; at > 0 && this.precedes(layer, layers[at - 1]); at--) layers[at] = layers[at - 1];
      layers[at] = layer;
    }
    return (this.layers = layers);
  }

  private advance(layers: MergeLayer[]): MergeLayer[] {
    if (layers.length === 0) return layers;
    const layer = layers[0];
    if (!layer.cursor.next()) {
      layers.shift();
      return layers;
    }
    layer.key = layer.cursor.key;
    let at = 0;
    for (; at + 1 < layers.length && !this.precedes(layer, layers[at + 1]); at++) layers[at] = layers[at + 1];
    layers[at] = layer;
    return layers;
  }

  private precedes(one: MergeLayer, other: MergeLayer): boolean {
    const winsTie = one.depth < other.depth;
    if (this.backwards) return winsTie ? one.key >= other.key : one.key > other.key;
    return winsTie ? one.key <= other.key : one.key < other.key;
  }
}
