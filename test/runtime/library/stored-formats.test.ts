/** The fixtures stand for data and compiled tables in the field. Never write them again to make this pass. */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { compile, open } from '../../../cli/index.js';
import { workplace } from '../../cli/workplace.js';
import { scratchFolder } from '../../support/environment.js';
import { recordsOf, rowsOf } from '../../support/library.js';
import { hasPostgres, sql, startPostgres } from '../../support/postgres.js';

const fixtures = 'test/runtime/library/fixtures';

describe.each(readdirSync(fixtures))('%s', (format) => {
  const read = (name: string) => readFileSync(join(fixtures, format, name), 'utf8');

  async function expectWhole(tables: any, data: string) {
    const library = await open(tables, { data, today: '2027-01-04' });
    for (const [file, records] of Object.entries(JSON.parse(read('records.json'))))
      expect(await recordsOf(library, file)).toEqual(records);
    expect(await library.verify()).toEqual([]);
    expect(await library.run('Book', { id: 18, wanted: '2027-02-01' })).toMatchObject({ message: 'out' });
    expect(await rowsOf(library, 'Book', { id: 18, wanted: '2027-09-01' })).toEqual([{ ref: 3, copy: 2 }]);
    await library.close();
  }

  test.each(['kept.carrel', 'tables.json'])('a block store opens whole with %s', async (definition) => {
    const data = join(scratchFolder(), 'store');
    cpSync(join(fixtures, format, 'store'), data, { recursive: true });
    const text = read(definition);
    await expectWhole(definition.endsWith('.json') ? JSON.parse(text) : await compile(text), data);
  });

  test('call numbers keep their order until a migration refiles them', async () => {
    const here = workplace({ 'kept.carrel': read('kept.carrel') });
    const data = here.path('Kept.data');
    cpSync(join(fixtures, format, 'store'), data, { recursive: true });
    const tables = await compile(read('kept.carrel'));
    const shelved = async (...added: string[]) => {
      const library = await open(tables, { data, today: '2027-01-04' });
      const [like] = await recordsOf(library, 'Places');
      for (const lc of added) await rowsOf(library, 'Places.add', { ...like, name: lc, lc });
      expect(await library.verify()).toEqual([]);
      const places = (await recordsOf(library, 'Places', { order: 'ByLc' })).map(({ lc }) => String(lc));
      await library.close();
      return places.filter((lc) => lc.startsWith('Z9 '));
    };
    expect(await shelved('Z9 .A2 vol.2', 'Z9 .A2 v.3')).toEqual(['Z9 .A2 v.3', 'Z9 .A2 vol.2']);
    expect(await shelved()).toEqual(['Z9 .A2 v.3', 'Z9 .A2 vol.2']);
    expect(here.succeed('migrate kept.carrel --today 2027-01-04')).toContain('another version of `filing lc`');
    expect(await shelved()).toEqual(['Z9 .A2 vol.2', 'Z9 .A2 v.3']);
  });

  test.skipIf(!hasPostgres)('a PostgreSQL database opens whole', async () => {
    const cluster = await startPostgres();
    onTestFinished(() => cluster.stop());
    const url = await cluster.database();
    await sql(url, read('postgres.sql'));
    await expectWhole(await compile(read('kept.carrel')), url);
  });
});
