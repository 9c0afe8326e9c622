import { expect, test } from 'vitest';
import { Additions } from '../../../runtime/storage/blocks/additions.js';
import type { WriteCursor } from '../../../runtime/storage/merge.js';
import { Overlay } from '../../../runtime/storage/overlay.js';
import type { KeyRange, View } from '../../../runtime/storage/store.js';
import { anyBytes, Model, type Pair, randomWrites, type Samples } from './model.js';
import { Random } from './random.js';

const denseBytes: Samples = { key: (random) => random.bytes(1 + random.below(2)), record: anyBytes.record };
const nothing: View = { get: () => undefined, scan: () => ({ key: '', record: '', next: () => false }) };

function rangeFrom(random: Random, samples: Samples): KeyRange {
  return { low: random.oneIn(5) ? '' : samples.key(random), high: random.oneIn(5) ? undefined : samples.key(random) };
}

function drained(cursor: WriteCursor | undefined, most = Infinity): Pair[] {
  const pairs: Pair[] = [];
  while (pairs.length < most && cursor?.next()) pairs.push([cursor.key, cursor.record!]);
  return pairs;
}

const keysOf = (pairs: Pair[]) => pairs.map(([key, record]) => `${key} ${record.length}`).join('\n');

const kindsOfKey = Object.entries({ 'keys that are prefixes of one another': anyBytes, 'every byte': denseBytes });

test.each(kindsOfKey)('an overlay agrees with a sorted map through writes and undoing, with %s', (_, samples) => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const overlay = new Overlay(nothing);
    let model = new Model();
    for (let round = 0; round < 40; round++) {
      const writes = randomWrites(random, 1 + random.below(20), samples).reverse();
      const mark = overlay.mark();
      for (const { key, record } of writes) overlay.set(key, record);
      if (random.oneIn(3)) overlay.undo(mark);
      else model = model.with(writes);
      if (random.oneIn(3)) overlay.settle();

      for (const key of [writes[0].key, samples.key(random)]) expect(overlay.get(key)).toBe(model.get(key));
      const range = rangeFrom(random, samples);
      expect(keysOf(drained(overlay.scan(range)))).toBe(keysOf(model.pairs(range)));
      expect(keysOf(drained(overlay.scan(range, true)).reverse())).toBe(keysOf(model.pairs(range)));
    }
    const written = overlay.writes().flatMap(({ key, record }) => (record === undefined ? [] : [[key, record]]));
    expect(written).toEqual(model.pairs());
  }
});

test.each(kindsOfKey)('a scan of the additions is not disturbed by commits on the way, with %s', (_, samples) => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    let additions = Additions.none;
    let model = new Model();
    const commit = () => {
      const writes = randomWrites(random, 1 + random.below(6), samples);
      additions = additions.with(writes);
      model = model.with(writes);
    };
    for (let round = 0; round < 12; round++) {
      commit();
      const [early, earlyModel] = [additions, model];
      if (random.oneIn(2)) commit();
      const range = rangeFrom(random, samples);
      const backwards = random.oneIn(2);
      const cursor = early.scan(range, backwards, false);
      const pairs: Pair[] = [];
      for (let some; (some = drained(cursor, 1 + (pairs.length >> 1))).length > 0; commit()) pairs.push(...some);
      expect(keysOf(backwards ? pairs.reverse() : pairs)).toBe(keysOf(earlyModel.pairs(range)));
    }
  }
});
