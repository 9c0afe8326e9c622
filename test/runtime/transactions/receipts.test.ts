import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { libraryOf, recordsOf, rowsOf } from '../../support/library.js';

const definition = readFileSync('test/runtime/transactions/fixtures/doors.carrel', 'utf8');

function storedText(data: string): string {
  return readdirSync(data)
    .filter((name) => name !== 'lock')
    .map((name) => readFileSync(join(data, name), 'latin1'))
    .join('');
}

async function withEntries(count: number, data?: string) {
  const library = await libraryOf(definition, { data });
  await library.import('Entries', { name: 'e.csv', data: `words\n${`${'w'.repeat(200)}\n`.repeat(count)}` });
  return library;
}

test('neither the inputs nor the id are stored, and yet other inputs are noticed', async () => {
  const data = join(scratchFolder(), 'data');
  const library = await libraryOf(definition, { data });
  const sent = { requestId: 'a-random-id' };
  expect(await library.run('Enter', { pin: 'open sesame' }, sent)).toEqual({ ok: true, rows: [{ entry: 1 }] });
  expect(await library.run('Enter', { pin: 'open barley' }, sent)).toMatchObject({ field: 'requestId' });

  const stored = storedText(data);
  const identity = '["","a-random-id"]';
  const digest = createHash('sha256').update(`${identity}["Enter",null,[["pin","open sesame"]]]`).digest();
  expect(stored).toContain(digest.subarray(0, 18).toString('base64'));
  expect(stored).not.toMatch(/sesame|a-random-id/);
});

test('a long answer is not kept where nothing was written, so that request runs again', async () => {
  const data = join(scratchFolder(), 'data');
  const library = await withEntries(200, data);
  const before = storedText(data).length;
  const list = () => library.run('Entries.list', {}, { requestId: 'a' });
  expect(await list()).toHaveProperty('rows.length', 200);
  expect(storedText(data)).toHaveLength(before);
  await rowsOf(library, 'Entries.delete', { entry: 1 });
  expect(await list()).toHaveProperty('rows.length', 199);
});

test('a write with a long answer never runs twice: its answer is kept up to 1 MB, and abridged beyond', async () => {
  const modest = await withEntries(4000);
  const whole = await modest.run('EnterAndList', {}, { requestId: 'a' });
  expect(whole).toHaveProperty('rows.length', 4001);
  expect(await modest.run('EnterAndList', {}, { requestId: 'a' })).toEqual(whole);

  for (const count of [6000, 12_000]) {
    const data = join(scratchFolder(), 'data');
    const library = await withEntries(count, data);
    const before = storedText(data).length;
    const enter = () => library.run('EnterAndList', {}, { requestId: 'a' });
    expect(await enter()).toHaveProperty('rows.length', count + 1);
    expect(await enter()).toEqual({ ok: true, rows: [], abridged: true });
    expect(storedText(data).length - before).toBeLessThan(1000);
    expect(await recordsOf(library, 'Entries')).toHaveLength(count + 1);
  }
});

test('what release 0.1.0 kept for an id is honoured, and forgotten after its day', async () => {
  // That release made the store at this time, by running Enter with the pin "4711" and the id "a".
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2027-01-04T12:00Z') });
  onTestFinished(() => void vi.useRealTimers());
  const data = join(scratchFolder(), 'data');
  cpSync('test/runtime/transactions/fixtures/plain-receipt', data, { recursive: true });
  const library = await libraryOf(definition, { data });
  const enter = (pin: string) => library.run('Enter', { pin }, { requestId: 'a' });
  vi.advanceTimersByTime(23.9 * 3_600_000);
  expect(await enter('4711')).toEqual({ ok: true, rows: [{ entry: 1 }] });
  expect(await enter('4712')).toMatchObject({ field: 'requestId' });
  vi.advanceTimersByTime(0.2 * 3_600_000);
  expect(await enter('4711')).toEqual({ ok: true, rows: [{ entry: 2 }] });
});
