import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { example, serve } from './server.js';
import { addUser, signIn } from './signing-in.js';

const text = `system Shelf
file Books #1 {
  header {
    key #1 id   : number(6) auto
    #10 title   : text(60) filing title
    #11 authors : text(60) repeated optional
    #12 donor   : text(40) optional
  }
  io { #70 day : date }
  search (title, authors, donor)
  index ByTitle (title)
}
file Copies #2 {
  header {
    key #1 barcode : text(10)
    #10 book       : number(6) references Books
    #11 shelf      : text(10)
    #12 price      : money optional
  }
}
file Readers #3 {
  header {
    key #1 card : text(10)
    #10 name    : text(40)
  }
}
file Loans #4 {
  header {
    key #1 barcode : text(10) references Copies
    #10 card       : text(10) references Readers
    #11 due        : date
  }
  known by card
}
transaction IsIn @2-1 on Copies {
  input book
  let inside = count(c in Copies where c.book = book and find Loans[c.barcode] is absent)
  require inside > 0 else refuse "None is in"
  output { inside } as "{inside} in"
}
transaction BackBy @1-1 on Books {
  input id / day
  output { back = count(loan in Loans where loan.barcode.book = id and loan.due <= day) }
}
transaction Retitle @1-2 on Books {
  input id
  let book = find Books[id] else refuse "No such book"
  change book { title = "Changed" }
}
transaction Borrowers @1-3 on Books {
  input id
  for loan in Loans where loan.barcode.book = id { output { loan.card.name } }
}
public role Visitor {
  run IsIn, BackBy, Retitle
  read Books(id, title, authors), Copies(barcode, book, shelf), Loans(barcode, due)
}
role Head { everything }
`;

const records = [
  ['Books', { title: 'The Waves', authors: ['Woolf, Virginia'], donor: 'secretdonor' }],
  ['Books', { title: 'Villette' }],
  ['Copies', { barcode: 'B1', book: 1, shelf: 'WOO', price: '77.77' }],
  ['Copies', { barcode: 'B2', book: 1, shelf: 'WOO' }],
  ['Readers', { card: 'secretcard', name: 'secretname' }],
  ['Loans', { barcode: 'B1', card: 'secretcard', due: '2027-01-20' }],
];

test('the catalogue shows what the public role grants and no more, even to the staff', async () => {
  const definition = join(scratchFolder(), 'shelf.carrel');
  writeFileSync(definition, text);
  const input = records.map(([file, values]) => JSON.stringify({ run: `${file}.add`, with: values })).join('\n');
  succeed(['run', definition, '--json'], { input });
  addUser(definition, 'ann', 'Head');
  const server = await serve(definition);

  for (const sender of [{}, await signIn(server, 'ann')]) {
    const ask = async (method: string, question: object, status = 200) => {
      const reply = await server.post(`/catalogue/${method}`, question, sender);
      expect(reply.status, reply.text).toBe(status);
      expect(reply.text).not.toMatch(/secret|77\.77|donor|price|Readers"/);
      return reply.body;
    };
    expect(await ask('outline', {})).toMatchObject({
      listed: [{ file: 'Books', summary: ['authors'], leads: ['authors'] }],
      enquiries: [
        { transaction: { name: 'IsIn' }, file: 'Books', isImmediate: true },
        { transaction: { name: 'BackBy' }, file: 'Books', isImmediate: false, otherInputs: ['day'] },
      ],
      offersMore: true,
    });
    expect((await ask('search', {}))[0].entries).toMatchObject([
      { heading: 'Villette', answers: [{ answer: { ok: false, message: 'None is in' } }] },
      { heading: 'The Waves', answers: [{ lines: ['1 in'] }] },
    ]);
    expect((await ask('search', { words: 'woolf wave' }))[0].entries).toMatchObject([{ heading: 'The Waves' }]);
    expect(await ask('search', { words: 'secretdonor' })).toEqual([]);
    await ask('search', { file: 'Loans' }, 422);

    const waves = { file: 'Books', keys: ['1'] };
    expect((await ask('entry', waves)).entry.related).toMatchObject([
      {
        file: 'Copies',
        records: [{ companions: [{ values: { due: '2027-01-20' } }] }, { values: { shelf: 'WOO' }, companions: [] }],
      },
    ]);
    expect(await ask('entry', { file: 'Books', keys: ['9'] })).toEqual({});
    const backBy = (day: string) => ask('enquire', { ...waves, name: 'BackBy', with: { day, id: 2 } });
    expect((await backBy('2027-01-19')).answer.rows).toEqual([{ back: 0 }]);
    expect((await backBy('2027-01-20')).answer.rows).toEqual([{ back: 1 }]);
    await ask('enquire', { ...waves, name: 'Retitle' }, 422);
    await ask('enquire', { ...waves, name: 'Borrowers' }, 422);
  }
  const log = await server.stop();
  expect(log.filter(({ what, outcome }) => /catalogue/.test(what) && outcome === 'ok')).toEqual([]);
});

test('the equipment example says what is in and free, and names no borrower', async () => {
  const server = await serve(example('equipment'));
  const { body, text: all } = await server.post('/catalogue/search');
  expect(body.map(({ file }: any) => file)).toEqual(['Models', 'Kits', 'Rooms']);
  expect(body[0].entries[0].answers[0].lines[0]).toMatch(/^\d of \d on the shelf$/);
  expect(all).not.toMatch(/Brandt|Dhillon|Castillo/);
});

test("without a public role there is no catalogue; the page's files are sent packed, and only once", async () => {
  const server = await serve(example());
  expect((await server.post('/catalogue/search')).status).toBe(404);

  const plain = await server.get('/');
  const packed = await server.get('/', { headers: { 'Accept-Encoding': 'br, gzip;q=0.8' } });
  expect(gunzipSync(packed.bytes).toString()).toBe(plain.text);
  expect((await server.get('/', { headers: { 'Accept-Encoding': 'gzip;q=0' } })).text).toBe(plain.text);
  const outline = await server.post('/views/outline', {}, { headers: { 'Accept-Encoding': 'gzip' } });
  expect(gunzipSync(outline.bytes).toString()).toBe((await server.post('/views/outline')).text);
  expect((await server.get('/', { headers: { 'If-None-Match': plain.headers.etag! } })).status).toBe(304);
  expect((await server.get('/', { headers: { 'If-None-Match': '"older"' } })).status).toBe(200);
});
