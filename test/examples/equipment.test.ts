/** The demo and the reports, on the sample. The rules are tested by the definition's own scenarios. */
import { expect, test } from 'vitest';
import { example, report } from '../support/examples.js';
import { answers } from '../support/runtime.js';

const { open, script } = await example('equipment');

test('the demo has just the refusals that its script means to show', async () => {
  const failures = (await answers(await open(), script)).filter((row) => /^(REFUSED|INVALID)/.test(row));
  expect(failures).toEqual([
    'REFUSED That is too little notice: the earliest start is 2027-01-06',
    'REFUSED Podcast kit cannot be had for those days: no Lapel microphone is left for it',
    'REFUSED No Projector is free for those days. You can join the waiting list',
    'REFUSED 17:00 is outside opening hours, which are 09:00 to 16:00 on 2027-01-08',
  ]);
});

test.each([
  ['GoingOut', '2 Castillo, Inés Tripod TR0815 until 2027-01-06'],
  ['GoingOut', 'Units to go out: 4'],
  ['DueBack', '1 Brandt, Jonas Video camera VC4471 since 2026-12-22'],
  ['DueBack', '6 Dhillon, Meera Tripod TR0822 today'],
  ['AtRisk', '4 Dhillon, Meera Video camera VC4471 from 2027-01-07'],
  ['RoomSheet', '14:00 to 15:30 Studio 1 Dhillon, Meera'],
  ['RoomSheet', 'Sessions: 2'],
  ['Inventory', 'Lapel microphone LM2230 in repair Loose cable'],
])('%s has the line %j', async (name, line) => {
  expect(await report(await open(), name)).toContain(line);
});
