/**
 * Records a release, once, for releases.test.ts:
 *
 *     npx tsx test/release/record.ts COMMIT CHECKOUT
 *
 * CHECKOUT is a built checkout of that commit. Its own build gives the answers.
 */
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';

const [commit, checkout] = process.argv.slice(2);
process.env.CARREL_COMMAND = join(checkout, 'dist/carrel.js');
const { api, releasedExample } = await import('./answers.js');

for (const name of readdirSync(join(checkout, 'examples'))) {
  const folder = resolve('test/release/fixtures', commit, name);
  if (existsSync(folder)) throw new Error(`${folder} has been recorded already`);
  cpSync(join(checkout, 'examples', name), folder, { recursive: true, filter: (path) => !/README|cards/.test(path) });
  const example = releasedExample(folder);
  const tables = await api.compile(readFileSync(example.definition, 'utf8'), { path: example.definition });
  const store = join(folder, 'store');
  writeFileSync(join(folder, 'tables.json.gz'), gzipSync(JSON.stringify(tables)));
  writeFileSync(join(folder, 'work.txt'), example.work(store));
  writeFileSync(join(folder, 'contents.txt'), await example.contents(tables, store));
  for (const left of [join(store, 'lock'), `${store}.decks`]) rmSync(left, { recursive: true, force: true });
}
