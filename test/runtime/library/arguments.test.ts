import { expect, test } from 'vitest';
import { compile, open } from '../../../cli/index.js';
import { deskText } from '../../support/library.js';

const tables = await compile(deskText);
const library = await open(tables);
const csv = { name: 'a.csv', data: 'id,title\n1,Emma\n' };
const start = (bytes: AsyncIterable<Uint8Array>) => bytes[Symbol.asyncIterator]().next();

test.each<[() => Promise<unknown>, string]>([
  [() => compile(Buffer.from(deskText) as never), 'as a string'],
  [() => open(tables, 'Desk.data' as never), 'the options must be an object'],
  [() => open(tables, { path: 'Desk.data' } as never), 'there is no option "path". The options are: data'],
  [() => open(tables, { data: '' }), 'data is empty'],
  [() => library.run('Search', { title: 'a' }, { requestID: 'a' } as never), 'no option "requestID"'],
  [() => library.import('Items', csv.data), 'a path, or { name, data }'],
  [() => library.import('Items', [{ id: 1 }] as never), 'a path, or { name, data }'],
  [() => library.import('Items', csv, { dateOrder: 'DMY' as never }), 'dateOrder must be one of dmy, mdy, ymd'],
  [() => start(library.export('Items', { where: { id: 1 } as never })), 'where must be of type string'],
])('a slip in a call is refused, and not passed over (%#)', async (call, message) => {
  await expect(call()).rejects.toMatchObject({ code: 'input', message: expect.stringContaining(message) });
});

test.each([NaN, 1n, Symbol(), () => 1, new Date(0)])(
  'an input that JSON has no way to say is invalid (%#)',
  async (name) => {
    const answer = await library.run('AddMember', { member: 1, name }, { requestId: 'a' });
    expect(answer).toMatchObject({ error: 'invalid', field: 'name' });
  },
);
