/** Each option flag of the 1968 descriptors: the words that set it, and what it then does. */
import { expect, it } from 'vitest';
import { InputFlag, InternalFlag, OutputFlag, rowOfDescriptor } from '../../../runtime/tables/descriptor-rows.js';
import type { Tables } from '../../../runtime/tables/tables.js';
import { answers, libraryFrom, tablesOf } from '../../support/runtime.js';

const columns = { EINPOP: InputFlag, EOUTOP: OutputFlag, EMANOP: InternalFlag };
type Flag = keyof typeof InputFlag | keyof typeof OutputFlag | keyof typeof InternalFlag;

/** The flag is on the field `x`. The two declarations differ in it, and so do their answers to the same messages. */
interface Case {
  messages: string;
  with: [declaration: string, ...answers: (string | RegExp)[]];
  without: [declaration: string, ...answers: (string | RegExp)[]];
}

const file = (fields: string, rest = '') => `file F #1 { header { key #1 id : number(2) ${fields} } ${rest} }`;
const field = (type: string) => file(`#10 x : ${type}`);
const io = (type: string) => `${file('', `io { #70 x : ${type} }`)} transaction T @1-1 on F { input x? output { x } }`;
const lookUp = (option: string) =>
  `${file('#10 y : number(2)', `io { #70 x : number(2) ${option} }`)}
   transaction T @1-1 on F { input x / ${option ? 'id?' : 'y?'} output { y } }`;
const stored = (value: string) => `@F.add:1/${value}:@F.show:1`;
const absent = 'REFUSED There is no F 1';

const cases: Record<Exclude<Flag, 'INOMOV'>, Case> = {
  IALPHA: {
    messages: stored('07'),
    with: [field('text(2)'), '1', '1/07'],
    without: [field('number(2)'), '1', '1/7'],
  },
  IOPTNL: {
    messages: stored(''),
    with: [field('number(2) optional'), '1', '1/'],
    without: [field('number(2)'), 'INVALID x: a value is needed', absent],
  },
  INOINP: {
    messages: '@F.add:1/5:1:@F.show:1',
    with: [field('number(2) default 0 internal'), /^INVALID "5" is a field too many/, '1', '1/0'],
    without: [field('number(2) default 0'), '1', /already there/, '1/5'],
  },
  IEQUAL: {
    messages: stored('12'),
    with: [field('number(2) in 8, 16'), 'INVALID x: 12 is not one of 8, 16', absent],
    without: [field('number(2) in 8..16'), '1', '1/12'],
  },
  IRANGE: {
    messages: stored('17'),
    with: [field('number(2) in 8..16'), 'INVALID x: 17 is outside the range 8 to 16', absent],
    without: [field('number(2)'), '1', '1/17'],
  },
  IPRECV: {
    messages: stored('510'),
    with: [field('date typed "MDD"'), '1', '1/1968-05-10'],
    without: [field('date'), /^INVALID x: "510" is not a date/, absent],
  },
  IPSTCV: {
    messages: '@F.add:1/4840:2/4480',
    with: [field('number(6) check weights 1, -2 mod 10'), 'INVALID x: 4840 has a wrong check digit', '2'],
    without: [field('number(6)'), '1', '2'],
  },
  OLSUBF: {
    messages: '@F.add:1/2-3:1/2-3-4:@F.show:1',
    with: [
      file('group g { #10 w : number(1) #11 x : number(1) } #12 y : number(1) default 9'),
      '1',
      /subfields/,
      '1/2-3/9',
    ],
    without: [
      file('group g { #10 w : number(1) #11 x : number(1) #12 y : number(1) default 9 }'),
      '1',
      /already/,
      '1/2-3-9',
    ],
  },
  ONOMOV: {
    messages: stored('5'),
    with: [field('number(2) hidden'), '1', '1'],
    without: [field('number(2)'), '1', '1/5'],
  },
  OSUBFL: {
    messages: stored('2-3'),
    with: [file('group g { #10 x : text(3) #11 y : text(3) optional }'), '1', '1/2-3'],
    without: [file('#10 x : text(3) #11 y : text(3) optional'), '1', '1/2-3/'],
  },
  OREGSL: {
    messages: '@F.add:1:@F.D.add:1/2:@F.show:1:@F.D.show:1/2',
    with: [file('', 'detail D { key #6 n : number(1) #50 x : number(1) default 7 }'), '1', '1/2', '1', '1/2/7'],
    without: [file('#10 x : number(1) default 7', 'detail D { key #6 n : number(1) }'), '1', '1/2', '1/7', '1/2'],
  },
  OPRECV: {
    messages: stored('G'),
    with: [field('code { G "good" } shown decoded'), '1', '1/good'],
    without: [field('code { G "good" }'), '1', '1/G'],
  },
  OPSTCV: {
    messages: stored('1968-05-08'),
    with: [field('date shown "MMDD"'), '1', '1/0508'],
    without: [field('date'), '1', '1/1968-05-08'],
  },
  MNOFIL: {
    messages: stored('5'),
    with: [io('number(2)'), /^INVALID "5" is a field too many/, absent],
    without: [field('number(2)'), '1', '1/5'],
  },
  MHDRKY: {
    messages: '@F.add:1/5:1/6',
    with: [file('key #2 x : number(2)'), '1/5', '1/6'],
    without: [field('number(2)'), '1', 'REFUSED F 1 is already there'],
  },
  MDTLKY: {
    messages: '@F.add:1:@F.D.add:1/2/5:1/2/6',
    with: [file('', 'detail D { key #6 n : number(1) key #7 x : number(1) }'), '1', '1/2/5', '1/2/6'],
    without: [file('', 'detail D { key #6 n : number(1) #50 x : number(1) }'), '1', '1/2', /already there/],
  },
  MDYNMC: {
    messages: stored('Łódź'),
    with: [field('text(4)'), '1', '1/Łódź'],
    without: [field('text(4) fixed'), /a fixed field holds only Latin-1/, absent],
  },
  MCALTB: {
    messages: '@F.add:1/42:@T:1:2',
    with: [lookUp('through F[x].y'), '1', '42', 'INVALID x: there is no F 2'],
    without: [lookUp(''), '1', '', ''],
  },
};

function isSet({ files }: Tables, flag: string): boolean {
  const descriptor = files[0].fields.map(rowOfDescriptor).find(({ EFLDNAM }) => EFLDNAM === 'x')!;
  const [column, bits] = Object.entries(columns).find(([, bits]) => flag in bits)!;
  return (descriptor[column as keyof typeof columns] & (bits as Record<string, number>)[flag]) !== 0;
}

it.each(Object.entries(cases))('%s', async (flag, { messages, ...sides }) => {
  for (const [side, [declaration, ...expected]] of Object.entries(sides)) {
    const tables = await tablesOf(`system Flags ${declaration}`);
    expect(isSet(tables, flag), side).toBe(side === 'with');
    expect(await answers(await libraryFrom(tables, '1968-04-29'), messages), side).toEqual(
      expected.map((answer) => (typeof answer === 'string' ? answer : expect.stringMatching(answer))),
    );
  }
});

// No step may name a dropped field, so its effect at run time shows only where the flag is set in the tables afterwards.
it('INOMOV', async () => {
  const declared = `system Flags ${io('number(2) dropped')}`;
  await expect(tablesOf(declared)).rejects.toThrow("it is 'dropped'");
  expect(isSet(await tablesOf(declared.replace('output { x }', '')), 'INOMOV')).toBe(true);

  const tables = await tablesOf(`system Flags ${io('number(2)')}`);
  const run = async () => answers(await libraryFrom(tables, '1968-04-29'), '@T:5:500');
  const checked = expect.stringMatching(/^INVALID x: 500/);
  expect(await run()).toEqual(['5', checked]);
  const [, x] = tables.files[0].fields;
  Object.assign(x, { isDropped: true });
  expect(await run()).toEqual(['', checked]);
});
