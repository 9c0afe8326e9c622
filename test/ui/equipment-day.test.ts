import { describe, expect, test } from 'vitest';
import { example, serve } from '../server/server.js';
import {
  chromiumPath,
  content,
  enter,
  eventuallyGives,
  field,
  goTo,
  holds,
  latest,
  link,
  region,
  says,
  scan,
  useServedPages,
} from './pages.js';

describe.skipIf(!chromiumPath)('a day at the equipment centre', () => {
  const open = useServedPages();

  test('a room is booked on its timeline, and a kit is booked, handed out and taken back', async () => {
    const server = await serve(example('equipment'));
    const page = await open(server.url);
    const slot = (start: string) => page.locator(`[data-start="${start}"]`);
    const values = (...names: string[]) =>
      eventuallyGives(() => Promise.all(names.map((name) => field(page, name).inputValue())));
    const reading = page.locator('.reading');
    async function drag(from: string, to: string) {
      await slot(from).hover({ position: { x: 3, y: 1 } });
      await page.mouse.down();
      await slot(to).hover({ position: { x: 3, y: 1 }, force: true });
      await page.mouse.up();
    }

    // From the room's own page, by the hour.
    await goTo(page, 'STUDIO', 'Studio');
    await drag('2027-01-04T14:00', '2027-01-04T14:30');
    await says(reading, /14:00 to 14:45 would be refused/);
    await drag('2027-01-04T10:00', '2027-01-04T11:15');
    await says(reading, /4 Jan 10:00 to 11:30 is free/);
    await link(page, 'Book room…').click();
    await values('kind', 'day', 'starts', 'ends').toEqual(['STUDIO', '2027-01-04', '10:00', '11:30']);
    await scan(page, 'S101', '', '', '', '');
    await says(latest(page), /Studio.*10:00/);
    await says(region(page, 'When it is free'), 'Adeyemi, Tola');
    expect((await server.get('/files/Rooms.Session?key=STUDIO')).body.rows.at(-1)).toMatchObject({
      card: 'S101',
      begins: '2027-01-04T10:00',
      finishes: '2027-01-04T11:30',
    });

    // Under a form, by the day, with the mouse and with the keyboard.
    await goTo(page, 'Book');
    await scan(page, 'S101', 'CAM');
    await field(page, 'last').press('Tab');
    await drag('2027-01-14', '2027-01-12');
    await values('first', 'last').toEqual(['2027-01-12', '2027-01-14']);
    await says(reading, /12 Jan to Thu,? 14 Jan is free: copy 2/);
    await slot('2027-01-15').focus();
    await page.keyboard.press('Enter');
    await page.keyboard.press('Shift+ArrowRight');
    await values('first', 'last').toEqual(['2027-01-15', '2027-01-16']);
    await says(reading, 'would be refused. We are closed on 16 Jan 2027');

    // Dates may be typed the reader's way. A refusal leaves the form to be mended.
    await goTo(page, 'Book kit');
    await scan(page, 'S102', 'PODCAST', '1/2/2027', '6/2/2027');
    await says(latest(page), /Refused.*closed on 6 Feb 2027/);
    await holds(page, 'last', '6/2/2027');
    await scan(page, '', '', '', '5/2/2027');
    await says(latest(page), /^(?!Refused|Working).*PODCAST/);
    expect((await server.get('/files/Bookings')).body.rows.at(-1)).toMatchObject({ card: 'S102', kit: 'PODCAST' });

    // The kit that goes out today is found from its borrower's card.
    await goTo(page, 'S103', 'Castillo, Inés');
    await enter(page, region(page, 'Bookings').getByRole('link', { name: 'Pick up' }));
    await holds(page, 'booking', '2');
    await page.keyboard.press('Enter');
    await says(latest(page), 'VC4486');
    const out = async (model: string) =>
      (await server.get(`/files/Models.Hold?key=${model}`)).body.rows.filter(
        (row: any) => row.booking === 2 && row.out,
      );
    expect(await Promise.all(['CAM', 'MIC', 'TRIPOD'].map(async (model) => (await out(model)).length))).toEqual([
      1, 2, 1,
    ]);

    await goTo(page, 'Return');
    await scan(page, 'VC4486');
    await says(content(page).locator('.job.good'), 'VC4486');
    expect(await out('CAM')).toEqual([]);
  });
});
