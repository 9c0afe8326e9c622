import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFragment, shareFragment } from '../../playground/page/share-link.js';

const fragmentOf = (json: string) => `#share=${deflateSync(json).toString('base64url')}`;

test('any text comes back from a link, which needs no escaping', async () => {
  const property = fc.asyncProperty(fc.string({ unit: 'binary' }), async (text) => {
    const shared = { text, today: '2027-01-04', neighbours: { 'closed.ics': text }, example: 'desk' };
    const fragment = await shareFragment(shared);
    expect(fragment).toMatch(/^#share=[\w-]+$/);
    expect(await readFragment(fragment)).toEqual(shared);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a link that is cut short anywhere is refused', async () => {
  const fragment = await shareFragment({ text: 'system Desk', today: '2027-01-04', neighbours: {} });
  for (let length = '#share='.length; length < fragment.length; length++) {
    await expect(readFragment(fragment.slice(0, length))).rejects.toThrow('damaged');
  }
});

test.each([
  'null',
  '[]',
  '{"text":1,"today":"2027-01-04"}',
  '{"text":"","today":"2027-02-30"}',
  '{"text":"","today":"2027-01-04","neighbours":{"a.ics":1}}',
])('a link that holds %s is refused', async (json) => {
  await expect(readFragment(fragmentOf(json))).rejects.toThrow('damaged');
});

test('a link that unpacks to more than a definition may be is refused', async () => {
  await expect(readFragment(fragmentOf(' '.repeat(11 * 2 ** 20)))).rejects.toThrow('more than 10 MB');
});
