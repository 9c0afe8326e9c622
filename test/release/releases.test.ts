/**
 * Each release's examples, as they stood, give the answers that the release gave. Never record them again to make this
 * pass. Where a recorded result was wrong, or a message is reworded, change that line by hand and say why in the commit.
 */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { api, releasedExample } from './answers.js';

const fixtures = 'test/release/fixtures';
const examples = readdirSync(fixtures).flatMap((commit) =>
  readdirSync(join(fixtures, commit)).map((name) => `${commit}/${name}`),
);

describe.each(examples)('%s', (name) => {
  const folder = join(fixtures, name);
  const example = releasedExample(folder);
  const recorded = (file: string) => readFileSync(join(folder, file), 'utf8');
  const compiled = () => api.compile(readFileSync(example.definition, 'utf8'), { path: example.definition });

  test('gives the same answers, records and reports', async () => {
    const data = join(scratchFolder(), 'store');
    expect(example.work(data)).toBe(recorded('work.txt'));
    expect(await example.contents(await compiled(), data)).toBe(recorded('contents.txt'));
  });

  test.each(['its definition', 'the tables that it compiled'])(
    'opens the store that it left, with %s',
    async (which) => {
      const data = join(scratchFolder(), 'store');
      cpSync(join(folder, 'store'), data, { recursive: true });
      const releasedTables = () => JSON.parse(gunzipSync(readFileSync(join(folder, 'tables.json.gz'))).toString());
      const tables = which === 'its definition' ? await compiled() : releasedTables();
      expect(await example.contents(tables, data)).toBe(recorded('contents.txt'));
    },
  );
});
