import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PlaygroundEngine, type DataChoice, type SavedData } from '../../playground/engine/engine.js';
import type { RecordPage } from '../../runtime/views/views.js';
import { deskText } from '../support/library.js';

const sample = ['Items.Loan.csv', 'Items.csv', 'Members.csv'].map((name) => ({
  name,
  bytes: readFileSync(`examples/desk/sample/${name}`),
}));

const sampleSource = { text: deskText, neighbours: {} };

async function opened(text = deskText, saved?: SavedData) {
  const engine = new PlaygroundEngine();
  const source = { text, neighbours: {} };
  const verdict = await engine.open({ project: 'p', today: '2027-01-04', sample, sampleSource, source, saved });
  const page = async (file: string) => (await engine.view({ method: 'records', argument: { file } })) as RecordPage;
  return {
    engine,
    verdict,
    page,
    edit: (edited: string, data?: DataChoice) => engine.define({ source: { text: edited, neighbours: {} }, data }),
    members: async () => (await page('Members')).records.map(({ values }) => values),
  };
}

const withField = (field: string) => deskText.replace('money default 0', `money default 0\n${field}`);

describe('an edit', () => {
  test('leaves no trace of a default that was half typed, or of a field that was tried', async () => {
    const { edit, members } = await opened();
    await edit(withField('#12 quota : number(3) default 1'));
    await edit(withField('#12 quota : number(3) default 15'));
    expect((await members())[0].quota).toBe(15);
    expect(await edit(deskText)).toMatchObject({ applied: true, changes: [] });
  });

  test('never drops what the user has stored, until asked', async () => {
    const { engine, edit, members } = await opened();
    await edit(withField('#12 phone : text(20) optional'));
    await engine.view({ method: 'run', argument: { name: 'Members.change', with: { member: 1, phone: '555' } } });
    const { applied, obstacle } = await edit(deskText);
    expect([applied, obstacle?.canDrop]).toEqual([false, true]);
    expect(obstacle?.message).toMatch(/Members 1: .555.$/);
    expect((await members())[0].phone).toBe('555');
    expect((await edit(deskText, 'drop')).applied).toBe(true);
    expect((await edit(`${deskText}\n`)).applied).toBe(true);
    expect((await members())[0]).toEqual({ member: 1, name: 'Ashgrove Primary School', fines: '0.00' });
  });

  test('that the records cannot fit is applied only by starting again', async () => {
    const { edit, members } = await opened();
    const narrow = deskText.replace('text(60)', 'text(5)');
    expect(await edit(narrow, 'drop')).toMatchObject({ applied: false, obstacle: { canDrop: false } });
    expect(await members()).toHaveLength(6);
    expect((await edit(narrow, 'afresh')).warnings).toEqual([expect.stringContaining('The sample does not fit')]);
    expect(await members()).toEqual([]);
  });

  test('that mends a definition which never ran brings in the sample', async () => {
    const { verdict, edit, members } = await opened('system');
    expect(verdict).toMatchObject({ applied: false, running: undefined });
    await expect(members()).rejects.toThrow('Nothing is running yet');
    await edit(deskText);
    expect(await members()).toHaveLength(6);
  });
});

describe('an edited definition that has no saved data, as from a share link, opens with its sample', () => {
  const renamed = (from: string, to: string, text = deskText) => text.replace(new RegExp(`\\b${from}\\b`, 'g'), to);
  const ashgrove = { member: 1, name: 'Ashgrove Primary School', fines: '0.00' };
  const { name, ...nameless } = ashgrove;

  test.each([
    ['a needed field is renamed', renamed('name', 'called'), 'Members', { ...nameless, called: name }],
    ['an optional field is renamed', renamed('authors', 'writers'), 'Items', { writers: 'Austen, Jane' }],
    ['a key is renamed', renamed('member', 'card'), 'Items.Loan', { id: 1, ref: 1, card: 2 }],
    ['a file is renamed', renamed('Members', 'Readers'), 'Readers', ashgrove],
    ['a detail is renamed', renamed('Loan', 'Trip'), 'Items.Trip', { id: 1, ref: 1, member: 2 }],
    ['the system is renamed too', renamed('Desk', 'Hub', renamed('Members', 'Readers')), 'Readers', ashgrove],
    [
      'one field is renamed and one removed',
      renamed('name', 'called').replace(/#13 year.*/, ''),
      'Members',
      { called: name },
    ],
    ['a field is renumbered', deskText.replace('#13 year', '#19 year'), 'Items', { year: 1815 }],
  ])('where %s', async (_, text, file, first) => {
    const { verdict, page } = await opened(text);
    expect(verdict).toMatchObject({ applied: true, changes: [], warnings: [] });
    expect((await page(file)).records[0].values).toMatchObject(first);
  });

  test('and starts again from it', async () => {
    const { edit, members } = await opened();
    expect((await edit(renamed('name', 'called'), 'afresh')).warnings).toEqual([]);
    expect((await members())[0].called).toBe(name);
  });
});

test('a calendar file that is dropped in mends the definition that names it', async () => {
  const text = deskText.replace(/closed 2027.*/, 'closed "days/closed.ics"');
  const { engine, verdict } = await opened(text);
  expect(verdict.diagnostics.map(({ message }) => message).join()).toContain('no such file');
  const event = 'BEGIN:VEVENT\nUID:1\nDTSTART;VALUE=DATE:20270106\nEND:VEVENT';
  await engine.define({ source: { text, neighbours: { 'closed.ics': `BEGIN:VCALENDAR\n${event}\nEND:VCALENDAR` } } });
  const timeline = await engine.view({ method: 'timeline', argument: { file: 'Items', title: ['3'], days: 3 } });
  expect(timeline).toMatchObject({ days: [{ open: true }, { open: true }, { open: false }] });
});

test('saved data opens under its own definition when the edit still does not fit', async () => {
  const { engine } = await opened();
  expect(engine.takeUnsaved()).toBeUndefined();
  await engine.type('@14-31\n7/Seventh');
  const { verdict, members } = await opened(deskText.replace('text(60)', 'text(5)'), engine.takeUnsaved());
  expect(verdict).toMatchObject({ applied: false, running: 'Desk' });
  expect((await members())[6].name).toBe('Seventh');
});

test('the bytes that are lit for each field hold its value, and between them cover the record', async () => {
  const { engine, page } = await opened(`system S
    file F #1 { header {
      key #1 id : number(9)
      #10 before : text(300) optional
      #11 words : text(9) repeated
      #12 count : number(5)
      #13 after : text(300) optional
    } }`);
  const text = fc.option(fc.stringMatching(/^[a-zé日]{1,250}$/, { size: 'max' }), { nil: undefined });
  const words = fc.array(fc.stringMatching(/^[a-z]{1,9}$/), { maxLength: 3 });
  const record = fc.record({ before: text, words, count: fc.nat(99_999), after: text });
  for (const [id, values] of fc.sample(record, { numRuns: 40, seed: 4 }).entries()) {
    await engine.view({ method: 'run', argument: { name: 'F.add', with: { id, ...values } } });
    const { fields, stored } = await engine.bits({ file: 'F', id: (await page('F')).records[id].id });
    const bytes = Buffer.from(stored!.record, 'latin1');
    const [before, list, after] = [1, 2, 4].map((at) => fields[at].recordBytes[0]);
    const lit = ({ start, length }: typeof list) => bytes.subarray(start, start + length);
    for (const [extent, value = ''] of [[before, values.before] as const, [after, values.after] as const]) {
      const utf8 = Buffer.from(value);
      const lengthBytes = value === '' ? 0 : utf8.length <= 231 ? 1 : utf8.length < 256 ? 2 : 3;
      expect(lit(extent).subarray(lengthBytes)).toEqual(utf8);
    }
    expect(
      lit(list)
        .toString()
        .match(/[a-z]+/g) ?? [],
    ).toEqual(values.words);
    expect([list.start, after.start, bytes.length]).toEqual([before, list, after].map((e) => e.start + e.length));

    const bits = '0'.repeat(8 * stored!.skipped) + [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
    const { start, length } = fields[3].bits!;
    expect(parseInt(bits.slice(start, start + length), 2)).toBe(values.count);
  }
});
