import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkOrder, mergeInOrder, type OrderedInput } from '../../../runtime/sorting/merge.js';

const input = (name: string, ...batches: string[]) => ({
  name,
  batches: batches.map((keys, batch) => [...keys].map((key, at) => ({ key, from: `${name}.${batch}.${at}` }))),
});

async function merged<T extends { key: string }>(inputs: OrderedInput<T>[]): Promise<T[]> {
  const all: T[] = [];
  for await (const batch of mergeInOrder(inputs)) all.push(...batch);
  return all;
}

test('a merge is a stable sort of its inputs, one after another', async () => {
  const keys = fc.array(fc.constantFrom(...'abcdef'), { maxLength: 600, size: 'max' });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(keys, fc.nat(600)), { maxLength: 7 }), async (files) => {
      const inputs = files.map(([all, cut], name) => {
        const sorted = all.toSorted().join('');
        return input(String(name), sorted.slice(0, cut), '', sorted.slice(cut));
      });
      const expected = inputs.flatMap(({ batches }) => batches.flat());
      expect(await merged(inputs)).toEqual(expected.sort((a, b) => a.key.charCodeAt(0) - b.key.charCodeAt(0)));
    }),
    { seed: 5, numRuns: 25 },
  );
});

test('an input out of order is named, and the others are closed', async () => {
  let closed = false;
  async function* good() {
    try {
      yield* input('good', 'az', 'z').batches;
    } finally {
      closed = true;
    }
  }
  await expect(merged([{ name: 'good', batches: good() }, input('new.csv', 'ac', 'b')])).rejects.toMatchObject({
    code: 'input',
    input: 'new.csv',
    position: 3,
    message: 'new.csv is out of order: record 3 files before record 2.',
  });
  expect(closed).toBe(true);
});

test('a check counts what is in order, and words places as it is told', async () => {
  expect(await checkOrder(input('a', 'aab', 'bc'))).toBe(5);
  await expect(checkOrder({ ...input('a', 'ba'), place: (item) => `"${item.key}"` })).rejects.toThrow(
    '"a" files before "b"',
  );
});
