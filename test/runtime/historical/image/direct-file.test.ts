/** The expected bytes are worked out from figures 2 to 8 of the film network's file specifications. */
import { describe, expect, test } from 'vitest';
import { AdditionsFile } from '../../../../runtime/historical/image/additions-file.js';
import { tracksOf } from '../../../../runtime/historical/image/blocks.js';
import { DirectFile } from '../../../../runtime/historical/image/direct-file.js';
import type { Lengths, LogicalRecord } from '../../../../runtime/historical/image/logical-record.js';
import { trackFor, trackTable } from '../../../../runtime/historical/image/track-table.js';
import { Random } from '../../storage/random.js';
import { hex } from './rig.js';

const record = (header: number, detail: number, data: string): LogicalRecord => ({
  id: { header, detail },
  data: hex(data).toString('latin1'),
});
const laidOut = (records: LogicalRecord[]) => Buffer.from([...tracksOf(records)].join(''), 'latin1');
const block = (...parts: string[]) => Buffer.concat([hex(...parts)], 256);
const noBase = 'ffffffff ffffffff';
const lastDummy = '7fffffff 00000000';

function fileOf(records: LogicalRecord[], lengths: Lengths = { headerBytes: 4, detailBytes: 2 }) {
  const additions = new AdditionsFile();
  return { additions, file: new DirectFile(17, lengths, laidOut(records), additions, 'File 17') };
}

describe('blocks', () => {
  test('an empty file is its two dummy records', () => {
    expect(laidOut([])).toEqual(
      Buffer.concat([
        block('aa ab 00000000 00000001', '00000000 00000001', lastDummy, noBase.repeat(18), '8000'),
        block('0a 0b', lastDummy, '0000'),
        ...Array(18).fill(block('00 00', noBase)),
      ]),
    );
  });

  test('increments count from the base, a header resets the details, and one past 14 bits starts a block', () => {
    const bytes = laidOut([
      record(5, 0, 'a1a1a1a1'),
      record(5, 0x3fff, 'd1d1'),
      record(5, 0x4003, 'd2d2'),
      record(5, 0x4005, 'd3d3'),
      record(7, 0, 'a2a2a2a2'),
      record(7, 2, 'd4d4'),
      record(0x4004, 0, 'a3a3a3a3'),
      record(0x4005, 0, 'a4a4a4a4'),
    ]);
    const index = ['00000000 00000001', '00000005 00004003', '00004005 00000000', lastDummy, noBase.repeat(16)];
    expect(bytes.subarray(0, 1024)).toEqual(
      Buffer.concat([
        block('aa b5 00000000 00000001', ...index, '8000', '0005 a1a1a1a1', 'bfff d1d1'),
        block('0a 21 00000005 00004003', '8000 d2d2', '8002 d3d3', '0002 a2a2a2a2', '8002 d4d4', '3fff a3a3a3a3'),
        block('0a 0f 00004005 00000000', '0000 a4a4a4a4'),
        block('0a 0b', lastDummy, '0000'),
      ]),
    );
  });

  test('a record runs on into the next block, unless four bytes or fewer are left', () => {
    // 84 bytes follow the dummy. The first record leaves 38 for the next block, and the second ends at byte 169.
    const bytes = laidOut([1, 2, 3].map((header) => record(header, 0, `0${header}`.repeat(120))));
    expect(bytes.subarray(170, 256)).toEqual(hex('8000 0001', '01'.repeat(82)));
    expect(bytes.subarray(256, 768)).toEqual(
      Buffer.concat([
        block('30 a9 00000002 00000000', '01'.repeat(38), '0000', '02'.repeat(120), '0001', '03'.repeat(84)),
        block('00 2d', noBase, '03'.repeat(36)),
      ]),
    );
    const slack = laidOut([1, 2].map((header) => record(header, 0, `0${header}`.repeat(78))));
    expect(slack.subarray(250, 270)).toEqual(hex('0101 00000000', '0a 59 00000002 00000000', '0000 0202'));
  });
});

test('the track table has cumulative halfwords, fullwords past 32,767, and a fullword zero at its end', () => {
  const table = trackTable([0, 32_767, 32_767, 65_535]);
  expect(Buffer.from(table, 'latin1')).toEqual(hex('0000 7fff 0000 80008000 80000000'));
  expect([1, 32_766, 32_767, 65_534, 65_535, 1e9].map((header) => trackFor(table, header))).toEqual([0, 0, 2, 2, 3, 3]);
});

describe('additions', () => {
  // A, B, C and D have their prefixes at bytes AC, B2, B8 and BE of track 0, block 1.
  const old = [
    record(10, 0, 'aaaaaaaa'),
    record(20, 0, 'bbbbbbbb'),
    record(30, 0, 'cccccccc'),
    record(40, 0, 'dddddddd'),
  ];
  const [e, f] = [record(24, 0, 'eeeeeeee'), record(24, 9, 'ffff')];

  test('E between B and C: the flag, the entry, and the record at the end (figures 5 to 7)', () => {
    const { file, additions } = fileOf(old);
    file.insert(e);
    const flagged = laidOut(old).fill(0x40, 0xb2, 0xb3);
    expect(Buffer.from(additions.bytes)).toEqual(hex('11 0000b2', '0001 01 00'));
    expect(Buffer.from(file.bytes)).toEqual(Buffer.concat([flagged, hex('0000 01 b8', '00000018', 'eeeeeeee')]));
  });

  test('F between E and C: E points to F, and F to C (figure 8)', () => {
    const { file, additions } = fileOf(old);
    file.insert(e);
    file.insert(f);
    expect(Buffer.from(additions.bytes)).toEqual(hex('11 0000b2', '0001 01 00'));
    expect(Buffer.from(file.bytes.subarray(5120))).toEqual(hex('0001010c 00000018 eeeeeeee', '000001b8 80000009 ffff'));
    expect(file.records().all).toMatchObject([old[0], old[1], e, f, old[2], old[3]]);
  });

  test('a search ends at step 3, 5, 8 or 9, and at step 6 where the entry is lost', () => {
    const { file } = fileOf(old);
    file.insert(e);
    expect([20, 15, 24, 25].map((header) => file.search({ header, detail: 0 }))).toEqual([
      { step: 3, data: old[1].data },
      { step: 5 },
      { step: 8, data: e.data },
      { step: 9 },
    ]);
    const bereft = new DirectFile(17, { headerBytes: 4, detailBytes: 2 }, file.bytes, new AdditionsFile(), 'File 17');
    expect(() => bereft.search(e.id)).toThrow('File 17, byte 178: the addition flag is set');
  });

  test.each([
    [old[0], 'that ID is in use'],
    [f, 'it has no header'],
    [record(11, 0, 'aa'), 'it is of the wrong length'],
    [record(0, 0, 'aaaaaaaa'), 'its header ID is out of range'],
    [record(10, 2 ** 31, 'aaaa'), 'an added detail has only 31 bits'],
  ])('what cannot be added changes nothing: %#', (bad, reason) => {
    const { file } = fileOf(old);
    expect(() => file.insert(bad)).toThrow(reason);
    expect(Buffer.from(file.bytes)).toEqual(laidOut(old));
  });
});

test.each([1, 2, 3, 4])('searches and insertions agree with a sorted list, seed %i', (seed) => {
  const random = new Random(seed);
  const lengths = { headerBytes: random.pick([2, 40, 120, 700]), detailBytes: seed % 2 ? 16 : -1 };
  const dataFor = (length: number): string => {
    const size = length < 0 ? 2 + random.below(600) : length;
    return length < 0 ? String.fromCharCode(size >> 8, size & 255) + random.bytes(size - 2) : random.bytes(size);
  };
  const model: LogicalRecord[] = [];
  for (let header = 0, count = 0; count < 60; count++) {
    header += 1 + random.below(random.pick([3, 20_000, 90_000]));
    model.push({ id: { header, detail: 0 }, data: dataFor(lengths.headerBytes) });
    // Some headers have details enough to run over several tracks.
    for (let detail = 0, left = random.pick([0, 0, 3, 3, 100]); left > 0; left--) {
      detail += 1 + random.below(random.pick([3, 70_000]));
      model.push({ id: { header, detail }, data: dataFor(lengths.detailBytes) });
    }
  }
  const laterHeaders = new Set(model.filter(() => random.oneIn(40)).map(({ id }) => id.header));
  const later = model.filter(({ id }) => laterHeaders.has(id.header) || (id.detail > 0 && random.oneIn(4)));
  const { file, additions } = fileOf(
    model.filter((one) => !later.includes(one)),
    lengths,
  );
  const shuffled = later.map((one) => ({ one, order: Math.sign(one.id.detail) * 1e6 + random.below(1e6) }));
  for (const { one } of shuffled.sort((a, b) => a.order - b.order)) {
    expect(file.search(one.id).data).toBeUndefined();
    file.insert(one);
  }
  const reopened = new DirectFile(17, lengths, file.bytes, new AdditionsFile(additions.bytes), 'File 17');
  expect(reopened.records().all.map(({ id, data }) => ({ id, data }))).toEqual(model);
  expect(model.map(({ id }) => reopened.search(id))).toEqual(
    model.map((one) => ({ step: later.includes(one) ? 8 : 3, data: one.data })),
  );
});
