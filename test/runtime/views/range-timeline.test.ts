/** The timeline of titles that are booked from a start to an end, on the media centre's sample of Monday 4 January 2027. */
import { expect, test } from 'vitest';
import { libraryViews } from '../../../runtime/views/library-views.js';
import { example } from '../../support/examples.js';

const equipment = await example('equipment');
async function opened() {
  const library = await equipment.open();
  return { library, views: libraryViews(library, {} as never) };
}

test('shows what is overdue, out, pinned and at risk', async () => {
  const { library, views } = await opened();
  const states = async (model: string) =>
    (await views.timeline({ file: 'Models', title: [model] })).bookings.map((booking) =>
      [
        booking.record.keys.at(-1),
        ...['isOut', 'isOverdue', 'isPinned', 'isAtRisk'].filter((flag) => booking[flag]),
      ].join(' '),
    );
  // Hold 1 was due back in December, and hold 7 is on the same unit.
  expect(await states('CAM')).toEqual(['1 isOut isOverdue', '2', '7 isAtRisk']);
  expect(await states('MIC')).toEqual(['3', '4', '9 isOut isPinned']);
  await library.close();
});

test('shows one day of a room in quarter hours, and says why a range would be refused', async () => {
  const { views } = await opened();
  const verdictOn = async (start: string, end: string) =>
    (await views.timeline({ file: 'Rooms', title: ['STUDIO'], first: '2027-01-25', range: { start, end } })).verdict;
  const { slots, bookings } = await views.timeline({ file: 'Rooms', title: ['STUDIO'], first: '2027-01-25' });
  expect(bookings).toMatchObject([{ from: '2027-01-25T15:00', until: '2027-01-25T17:15' }]);
  // A session needs a quarter of an hour after it, so the one from 14:45 would run into the booking.
  const taken = slots!.filter(({ refused }) => refused?.kind === 'no copy is free').map(({ start }) => start.slice(11));
  expect(taken.slice(0, 3)).toEqual(['14:45', '15:00', '15:15']);
  expect(await verdictOn('2027-01-25T13:00', '2027-01-25T14:45')).toMatchObject({ offer: { copy: 1, moves: 0 } });
  expect(await verdictOn('2027-01-25T03:00', '2027-01-25T04:00')).toMatchObject({ refused: { kind: 'outside hours' } });
  expect(await verdictOn('2027-01-25T12:00', '2027-01-25T11:00')).toMatchObject({
    refused: { kind: 'ends before it starts' },
  });
  expect(await verdictOn('2027-01-25T12:00', '2027-01-25T1')).toBeUndefined();
});

test('agrees with the transaction that books, for every range of up to three days in a fortnight', async () => {
  const { library, views } = await opened();
  const outcomes = new Set<boolean>();
  for (let day = 4; day < 18; day++) {
    for (let length = 0; length < 3; length++) {
      const [start, end] = [day, day + length].map((each) => `2027-01-${String(each).padStart(2, '0')}`);
      const { verdict } = await views.timeline({ file: 'Models', title: ['CAM'], range: { start, end } });
      const [{ answer }] = await library.submit([
        { name: 'Book', inputs: { card: 'S101', model: 'CAM', first: start, last: end } },
      ]);
      expect([start, end, answer.ok]).toEqual([start, end, verdict!.offer !== undefined]);
      outcomes.add(answer.ok);
    }
  }
  expect(outcomes.size).toBe(2);
});
