import { expect, test } from 'vitest';
import { PageCache } from '../../../../runtime/node/postgres/page-cache.js';

test('over its budget, the cache drops only the pages that were not used since the last trip', () => {
  const cache = new PageCache();
  const record = 'x'.repeat(20 * 1024 * 1024);
  for (const key of 'abc') cache.add({ low: key, high: `${key}z`, entries: [{ key, record }] });
  cache.trim();
  expect([...'ac'].map((key) => cache.holding(key)?.low)).toEqual(['a', 'c']);
  cache.trim();
  expect([...'abc'].map((key) => cache.holding(key)?.low)).toEqual(['a', undefined, 'c']);
});
