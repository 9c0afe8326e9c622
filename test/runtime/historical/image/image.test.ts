import { describe, expect, test } from 'vitest';
import { CarrelError } from '../../../../runtime/errors.js';
import { AdditionsFile } from '../../../../runtime/historical/image/additions-file.js';
import { tracksOf } from '../../../../runtime/historical/image/blocks.js';
import { DirectFile } from '../../../../runtime/historical/image/direct-file.js';
import { verifyLibrary } from '../../../../runtime/library/verifying.js';
import { definition, network, tables } from '../../../examples/film-network-rig.js';
import { Random } from '../../storage/random.js';
import { libraryFrom, rowsOf, tablesOf } from '../../../support/runtime.js';
import { entriesOf, hex, imageOf, restored, today, without, type Image } from './rig.js';

const blanks = (count: number) => '40'.repeat(count);

const oneOfEach = () =>
  libraryFrom(tables, today, {
    'Libraries.csv': 'library,name\n1,LAKE',
    'Catalog.csv': 'film,title,distributor\n4480,ANTS,300',
    'Shelves.csv': 'library,shelf,film\n1,107,4480',
    'Customers.csv': 'library,district,school,deliveryTable,grades\n1,3,3,2,S',
    'Customers.Address.csv': 'library,district,school,purpose,line,text\n1,3,3,M,2,BOX 9',
    'Titles.csv': 'library,medium,film,title,distributor,prints,colourRental,stateHasIt\n1,F,4480,ANTS,300,3,4.50,yes',
    'Titles.Booking.csv':
      'library,medium,film,shipDay,print,useDay,backDay,lastDay,daysKept,home,district,school,leeway,bookedOn,listed\n' +
      '1,F,4480,1968-05-06,2,1968-05-08,1968-05-09,1968-05-10,2,1,3,3,7,1968-04-29,yes',
  });

// Film 00448-0 is stored as 448, or 01C0. 1968-05-06 is day 24,962, or 6182, from 1900-01-01.
const title = `01 00 01c0  0000 012c 000000 00 3001 0000 01c2  c1d5e3e2 ${blanks(14)}  0000 00 20`;
const booking = '6182 02 00 6186 617b 01030300 02 21 70 40';

describe("the paper's records", () => {
  test('file 17 has titles of 40 bytes and bookings of 16', async () => {
    const file = (await imageOf(await oneOfEach()))['17'];
    expect([hex(title).length, hex(booking).length]).toEqual([40, 16]);
    expect(file.subarray(256, 310)).toEqual(hex('0a 33 010001c0 00000000', '0000', title, '0000'));
    expect(file.subarray(512, 542)).toEqual(hex('0a 1b 010001c0 61820002', '8000', booking, '0000'));
  });

  test('file 14 has customers of 20 bytes and address lines of 24', async () => {
    const file = (await imageOf(await oneOfEach()))['14'];
    // The check digit, 6, is four bits sooner than the paper has it, which leaves a byte for the delivery table.
    const customer = '01030300 00000000 06 02 0000 00000000 0000 02 00';
    expect(file.subarray(256, 288)).toEqual(hex('0a 1f 00010303 00000000', '0000', customer));
    expect(file.subarray(512, 548)).toEqual(hex('0a 23 00010303 00010002', '8000', 'c2d6e740f9', blanks(17), '12 00'));
  });

  test('file 09 keeps only a halfword, with the shelf number in the ID', async () => {
    const file = (await imageOf(await oneOfEach()))['09'];
    expect(file.subarray(256, 272)).toEqual(hex('0a 0d 0001006b 00000000', '0000 01c0', '0000'));
  });

  test('the tape has each file in records of 2,048 bytes, and file 01 is 120 characters', async () => {
    const tape = (await imageOf(await oneOfEach())).BACKUP;
    const physical = (...parts: string[]) => Buffer.concat([hex(...parts)], 2048);
    const catalog = [
      `c1d5e3e2 ${blanks(14)} 00 f0f0f0f0f0 00 f0f0f0f0f0 00 f3f0f0 00 f0f0f0f0 00 60 ${blanks(13)} 00`,
      `f0f0 00 f0f0 00 f0f0 d5 00 60 ${blanks(20)} 00 f0f0f4f4f8 f0 ${'00'.repeat(27)}`,
    ];
    expect(hex(...catalog).length).toBe(120);
    expect([tape.length, tape.subarray(0, 4)]).toEqual([11 * 2048, hex('e5d6d3f1')]);
    expect(tape.subarray(2048, 3 * 2048)).toEqual(
      Buffer.concat([physical('ffff 0001 00000078 00000000', '0082 000001c0 00000000', ...catalog), physical('ffff')]),
    );
    expect(tape.subarray(9 * 2048)).toEqual(
      Buffer.concat([
        physical('ffff 0011 00000028 00000010', '0032 010001c0 00000000', title, '001a 010001c0 61820002', booking),
        physical('ffff'),
      ]),
    );
  });
});

const varied = await tablesOf(`system Varied
file Things #3 {
  header {
    key #1 kind : code { Z "last", A "first" }
    key #2 id   : number(5) auto
    #10 lit     : flag optional default true
    #11 mark    : text(3) fixed optional
    #12 name    : text
    #13 note    : text(40) optional
    #14 tags    : text(9) repeated
    #15 prices  : money repeated
  }
  detail Part {
    key #6 part : number(9)
    #50 days    : date repeated
  }
  index ByName (name)
}`);

async function variedLibrary() {
  const library = await libraryFrom(varied, today);
  await rowsOf(library, 'Things.add', {
    kind: 'A',
    name: 'Écluse ¬',
    mark: 'ñ',
    tags: ['a', 'b'],
    prices: ['-1.25', '99999999999.99'],
  });
  await rowsOf(library, 'Things.add', { kind: 'Z', name: 'x'.repeat(3000), note: 'long' });
  await rowsOf(library, 'Things.add', { kind: 'Z', name: 'gone' });
  await rowsOf(library, 'Things.delete', { kind: 'Z', id: 3 });
  await rowsOf(library, 'Things.change', { kind: 'A', id: 1, lit: null });
  await rowsOf(library, 'Things.Part.add', { kind: 'A', id: 1, part: 999_999_999, days: ['0001-01-01', '2027-01-04'] });
  return library;
}

describe.each(['disk', 'tape'] as const)('restoring from %s', (from) => {
  test("gives the network's sample back unchanged", async () => {
    const library = await network();
    expect(await entriesOf(await restored(tables, await imageOf(library), from))).toEqual(await entriesOf(library));
  });

  test('keeps records of variable length, absent values, and numbers that have been used up', async () => {
    const library = await variedLibrary();
    const copy = await restored(varied, await imageOf(library), from);
    expect(await entriesOf(copy)).toEqual(await entriesOf(library));
    expect(await rowsOf(copy, 'Things.add', { kind: 'A', name: 'new' })).toMatchObject([{ id: 4 }]);
  });

  test('refuses a definition whose bits mean something else, but not one with new names', async () => {
    const image = await imageOf(await network());
    const recoded = await tablesOf(definition.replace('V "van", M "mail"', 'M "mail", V "van"'));
    await expect(restored(recoded, image, from)).rejects.toThrow(
      'Titles #17 was written with other fields, widths or codes',
    );
    await expect(restored(varied, image, from)).rejects.toThrow('Varied has no file #1');
    const renamed = await restored(await tablesOf(definition.replaceAll('reels', 'spools')), image, from);
    expect((await verifyLibrary(renamed)).records.Titles).toBe(53);
  });
});

test('a restore takes in added records, and leaves out those whose status is 15', async () => {
  const image = await imageOf(await oneOfEach());
  const additions = new AdditionsFile();
  const file = new DirectFile(17, { headerBytes: 40, detailBytes: 16 }, image['17'], additions, 'File 17');
  const add = (print: number, status: string) =>
    file.insert({
      id: { header: 0x010001c0, detail: 0x61820000 + print },
      data: hex(`6182 0${print} 00 6186 617b 01030300 02 21 70 ${status}`).toString('latin1'),
    });
  add(3, '40');
  add(1, '4f');
  const copy = await restored(tables, { ...image, '17': Buffer.from(file.bytes), '00': Buffer.from(additions.bytes) });
  expect(await rowsOf(copy, 'BookedRanges', { library: 1, film: 4480 })).toMatchObject([
    { print: 2, useDay: '1968-05-08' },
    { print: 3, useDay: '1968-05-08' },
  ]);
});

describe('what the format cannot hold is refused by name', () => {
  test.each([
    ['header { key #1 code : text(8) }', undefined, 'Things: the key code is text of variable length'],
    [
      'header { key #1 a : number(6) key #2 b : number(6) key #3 c : number(6) }',
      undefined,
      'the keys a, b, c do not fit',
    ],
    [
      'header { key #1 a : number(2) } detail Part { key #6 b : flag key #7 c : flag key #8 d : flag }',
      undefined,
      'Things.Part has 3 keys',
    ],
    ['header { key #1 id : number(12) }', { id: 2 ** 31 - 1 }, 'Things 2147483647, its keys give the header ID'],
    ['header { key #1 id : number(2) }', { id: 0 }, 'Things 0, its keys give the header ID 0'],
    ['header { key #1 id : number(2) #10 name : text }', { id: 7, name: 'Łódź' }, 'Things 7, name: EBCDIC has no "Ł"'],
    [
      'header { key #1 id : number(2) #10 name : text }',
      { id: 7, name: 'x'.repeat(5000) },
      'Things 7, it takes 5005 bytes',
    ],
  ])('%s', async (body, record, reason) => {
    const library = await libraryFrom(await tablesOf(`system S file Things #1 { ${body} }`), today);
    if (record) await rowsOf(library, 'Things.add', record);
    await expect(imageOf(library)).rejects.toThrow(reason);
  });
});

test('damage is named with its data set, and its byte or record', async () => {
  const image = await imageOf(await oneOfEach());
  const changed = (at: number, byte: number) => ({ ...image, '17': Buffer.from(image['17']).fill(byte, at, at + 1) });
  await expect(restored(tables, changed(257, 0x34))).rejects.toThrow('FILMLIB.17, byte 257: this does not agree');
  await expect(restored(tables, changed(290, 0xc2))).rejects.toThrow(
    'FILMLIB.17: the records do not have the checksum',
  );
  await expect(restored(tables, without(changed(304, 0x90), 'LABEL'))).rejects.toThrow(
    'FILMLIB.17, record 010001C0 00000000, season: it holds no value that the field can have',
  );
  await expect(restored(tables, without(image, '14'))).rejects.toThrow('file 14 is missing');
});

test.each([
  ['the network', network, tables],
  ['records of variable length', variedLibrary, varied],
])('a mutated image of %s gives sound records or a clear error', async (_, make, tables) => {
  const library = await make();
  const [image, entries] = [await imageOf(library), await entriesOf(library)];
  const outcomes = { read: 0, refused: 0 };
  for (let seed = 0; seed < Number(process.env.CARREL_MUTATIONS ?? 150); seed++) {
    const random = new Random(seed);
    const [from, isLabelled] = [random.pick(['disk', 'disk', 'tape'] as const), random.oneIn(4)];
    const mutant: Image = isLabelled
      ? { ...image }
      : { ...without(image, 'LABEL'), BACKUP: image.BACKUP.subarray(2048) };
    const name = from === 'tape' ? 'BACKUP' : random.pick(Object.keys(without(mutant, 'BACKUP')));
    mutant[name] = mutated(mutant[name], random);
    const copy = await restored(tables, mutant, from).catch((cause: unknown) => {
      if (!(cause instanceof CarrelError) || /undefined|NaN/.test(cause.message))
        throw new Error(`Seed ${seed}`, { cause });
    });
    outcomes[copy ? 'read' : 'refused']++;
    if (copy) expect((await verifyLibrary(copy)).faults, `seed ${seed}`).toEqual([]);
    if (copy && isLabelled) expect(await entriesOf(copy), `seed ${seed}`).toEqual(entries);
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(5);
});

test('mutated additions give records or a clear error, whether read or searched', () => {
  const lengths = { headerBytes: 4, detailBytes: -1 };
  const ids = Array.from({ length: 40 }, (_, at) => ({ header: 1 + (at >> 2) * 9000, detail: at % 4 }));
  const all = ids.map((id) => ({ id, data: id.detail ? '\x00\x05abc' : 'head' }));
  const additions = new AdditionsFile();
  const old = all.filter((_, at) => at % 8 < 2);
  const file = new DirectFile(1, lengths, Buffer.from([...tracksOf(old)].join(''), 'latin1'), additions, 'File 1');
  for (const record of all) if (!old.includes(record)) file.insert(record);
  let refusals = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const parts = [file.bytes.subarray(0, 5120), file.bytes.subarray(5120), additions.bytes].map((part) =>
      Buffer.from(part),
    );
    parts[seed % 3] = mutated(parts[seed % 3], random);
    try {
      const mutant = new DirectFile(
        1,
        lengths,
        Buffer.concat(parts.slice(0, 2)),
        new AdditionsFile(parts[2]),
        'File 1',
      );
      if (random.oneIn(2)) mutant.records();
      else for (const id of ids) mutant.search(id);
    } catch (cause) {
      if (!(cause instanceof CarrelError)) throw new Error(`Seed ${seed}`, { cause });
      refusals++;
    }
  }
  expect(refusals).toBeGreaterThan(500);
});

/** Most of an image is filling, so changes are aimed at the bytes that are not. */
function mutated(sound: Buffer, random: Random): Buffer {
  const bytes = Buffer.from(sound);
  const used = [...bytes.keys()].filter((at) => ![0, 0xff, 0x40, 0xa7].includes(bytes[at]));
  if (used.length === 0) return Buffer.from(random.bytes(random.pick([3, 8, 16])), 'latin1');
  const at = Math.max(random.pick(used) - random.below(2), 0);
  const choice = random.below(10);
  if (choice === 0) return bytes.subarray(0, random.oneIn(2) ? at : at - (at % 2048));
  if (choice === 1) bytes.copy(bytes, at, random.pick(used), bytes.length);
  else if (choice === 2) bytes.fill(random.pick([0, 0xff]), at, Math.min(at + random.below(12), bytes.length));
  else bytes[at] ^= 1 << random.below(8);
  return bytes;
}
