/** The figures are counted from the sample's files. */
import { expect, it } from 'vitest';
import { report } from '../support/examples.js';
import { answers } from '../support/runtime.js';
import { network } from './film-network-rig.js';

it('prints the shipping list', async () => {
  expect(await report(await network(), 'ShippingList', { lender: 1, last: '1968-04-30' })).toEqual([
    'SHIPPING LIST, 1968-04-29 TO 1968-04-30 PAGE 1',
    'CUSTOMER SCHOOL FILM TITLE PR USE BACK',
    'LIBRARY 1, LAKESHORE',
    'SHIP 1968-04-29',
    '1-1-1-0 ORCHARD ROAD SCHOOL 030516 HOW SEEDS TRAVEL 1 0501 0502',
    '1 TO SHIP',
    'SHIP 1968-04-30',
    '1-1-2-0 LAKESHORE HIGH 057867 THE WATER CYCLE 1 0501 0502',
    '1-3-1-0 MILL CREEK JUNIOR HIGH 009052 CLOUDS AND RAIN 1 0502 0503',
    '2 TO SHIP',
    '3 FROM LAKESHORE',
    '3 IN ALL',
  ]);
});

it('prints the day’s bookings and refusals', async () => {
  const library = await network();
  expect((await report(library, 'BookingsAndRefusals')).at(-1)).toBe('IN ALL: 0 BOOKED, 0 REFUSED');
  await answers(library, '@17-73:/3-3-6:46682/501:20179/522:/1-1-4:63446/504/505/0', { library: 1 });
  expect((await report(library, 'BookingsAndRefusals')).slice(2)).toEqual([
    'LIBRARY 1, LAKESHORE',
    '1-1 ORCHARD ROAD SCHOOL',
    '063446 WOOL TO SWEATER 0504 0505 REFUSED',
    '0 BOOKED, 1 REFUSED',
    '3-3 BIRCH HILL SCHOOL',
    '046682 MAPLE SUGAR TIME 0501 BOOKED 0508 1',
    '020179 GLACIERS 0522 BOOKED 0522 101',
    '2 BOOKED, 0 REFUSED',
    'LAKESHORE: 2 BOOKED, 1 REFUSED',
    'IN ALL: 2 BOOKED, 1 REFUSED',
  ]);
});

it('prints usage by film', async () => {
  const lines = await report(await network(), 'UsageByFilm', { lender: 2 });
  expect(lines).toContain('AUTUMN ON THE FARM 004480 400 2 1 1 5 0.5');
  expect(lines.slice(-4)).toEqual([
    'A MOON ATLAS 051029 500 1 1 1 5 1.0',
    'THE WATER CYCLE 057867 400 1 0 0 0 0.0',
    '10 TITLES 12 2 2 10',
    'IN ALL 12 2 2 10',
  ]);
});

it('prints usage by library, district and school', async () => {
  const lines = await report(await network(), 'UsageByCustomer');
  expect(lines.slice(2, 11)).toEqual([
    'LIBRARY 1, LAKESHORE',
    '1-1 ORCHARD ROAD SCHOOL ELEMENTARY 4 0',
    '1-2 LAKESHORE HIGH SENIOR HIGH 4 1',
    'DISTRICT 1 8 1',
    '3-1 MILL CREEK JUNIOR HIGH JUNIOR HIGH 3 1',
    '3-3 BIRCH HILL SCHOOL ELEMENTARY 3 0',
    '3-4 CANAL STREET SCHOOL ELEMENTARY 3 0',
    'DISTRICT 3 9 1',
    'LIBRARY 1 IN ALL 17 2',
  ]);
  expect(lines.at(-1)).toBe('IN ALL 21 3');
});
