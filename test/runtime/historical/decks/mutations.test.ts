/** Damaged jobs and items give a result or a clear message, and never a crash. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFileSync } from 'node:fs';
import { CarrelError } from '../../../../runtime/errors.js';
import { Schema } from '../../../../runtime/records/schema.js';
import { read, write } from '../../exchange/support.js';
import { codeCards, durham, program, run } from './support.js';
import * as thesis from './thesis-jobs.js';

const signs = [
  ..."#£*;,'()+=&@/\\ \n\t0",
  '/*',
  '*/',
  '//',
  '¬',
  '999',
  '😀',
  '\0',
  'READ',
  'GO;',
  'END',
  'SELECT',
  'BATCH',
  'DELETE',
  'DUMMY',
  'DECODED',
];

/** Up to three slips: a stretch is lost, replaced or doubled, or a word gives way to another of the same text. */
function mutations(text: string): fc.Arbitrary<string> {
  const words = text.split(/[\s,;]+/);
  const slip = fc.tuple(
    fc.noBias(fc.nat(text.length)),
    fc.constantFrom(0, 0, 1, 1, 4, 30),
    fc.constantFrom('lose', 'double', 'word', 'sign', 'sign'),
    fc.constantFrom(...signs),
    fc.constantFrom(...words),
  );
  return fc.array(slip, { minLength: 1, maxLength: 3 }).map((slips) =>
    slips.reduce((damaged, [at, length, how, sign, word]) => {
      const [before, stretch, after] = [
        damaged.slice(0, at),
        damaged.slice(at, at + length),
        damaged.slice(at + length),
      ];
      if (how === 'word') return before.replace(/\w+$/, '') + word + (stretch + after).replace(/^\w+/, '');
      return before + (how === 'lose' ? '' : how === 'double' ? stretch + stretch : sign) + after;
    }, text),
  );
}

const settings = { seed: 1971, numRuns: 200 };

test.each([
  ['catalogue', thesis.catalogueJob],
  ['updating', thesis.updatingJob],
  ['ordering', thesis.orderingJob],
  ['tour', readFileSync('examples/durham/jobs/tour.job', 'utf8')],
  ['codes', `PROG; CODEIN IN; COIND L; END;\n//L DD DSN=DUL01LBK\n//IN DD *\n${codeCards}`],
])('the %s job', async (_, job) => {
  const codes = new Set<number>();
  const property = fc.asyncProperty(mutations(job), async (damaged) => {
    const { code, said, obeyed, files } = await run(damaged, { DUL01LBK: thesis.mainFile });
    codes.add(code);
    if (code > 0) expect(said).toMatch(/card \d+/);
    expect(said).not.toMatch(/undefined|NaN|\[object/);
    if (obeyed.every((each) => /^(PRINT|COIND) | (8|12)$/.test(each))) expect(files.DUL01LBK).toBe(thesis.mainFile);
    if (obeyed.some((each) => each.startsWith('UPDATE'))) {
      expect((await program("FCOPY L '' DUMMY;", { L: files.DUL01LBK })).code).toBe(0);
    }
  });
  await fc.assert(property, settings);
  expect(codes.size).toBeGreaterThan(1);
});

test('tagged items, whose sound records survive an export', async () => {
  const [kind] = new Schema(durham).kinds;
  let faults = 0;
  const property = fc.asyncProperty(mutations(thesis.mainFile), async (damaged) => {
    const reading = await read(kind, damaged, { format: 'tagged' }).catch((error: unknown) => {
      expect(error).toBeInstanceOf(CarrelError);
    });
    if (!reading) return;
    faults += reading.faults.length;
    for (const fault of reading.faults) expect(fault).toMatch(/^card \d+/);
    expect((await read(kind, await write(kind, reading.rows, 'tagged'), { format: 'tagged' })).rows).toEqual(
      reading.rows,
    );
  });
  await fc.assert(property, settings);
  expect(faults).toBeGreaterThan(0);
});
