/** Days are worked out from the 1968 calendar, in which 29 April is a Monday. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compileWithScenarios } from '../../language/compiler/compile.js';
import { describeTables } from '../../runtime/printing/describe-tables.js';
import { runScenario } from '../../runtime/scenarios/run-scenario.js';
import { succeed } from '../support/command.js';
import { realData, scratchFolder } from '../support/environment.js';
import { squeezed } from '../support/examples.js';
import { answers, libraryFrom, rowsOf, tablesOf } from '../support/runtime.js';
import { definition, definitionPath, folder, network, sample, tables } from './film-network-rig.js';

/** School 3-3 has the Monday and Thursday van. */
const birchHill = '/3-3-6:';
const at1 = async (script: string, today?: string) => answers(await network(today), script, { library: 1 });

const { scenarios, diagnostics } = await compileWithScenarios(definition);

it.each(scenarios.map((one) => [one.title, one] as const))('%s', async (_, scenario) => {
  expect(await runScenario(tables, scenario)).toEqual([]);
});

it('has no warning', () => {
  expect(diagnostics).toEqual([]);
});

it('answers the paper’s transcript as the paper does', () => {
  const store = ['--data', join(scratchFolder(), 'data'), '--today', '1968-04-29'];
  succeed(['import', definitionPath, `${folder}/sample`, ...store]);
  const input = '*36/4-29-68/\n@17-73\n/3-3-6:\n2703/510:\n46682/501:\n57867/501:\nEND/\n';
  expect(succeed(['run', definitionPath, '--library', '1', ...store], { input })).toBe(
    '*36/4-29-68/\n@17-73\n/3-3-6:\n2703/510:. (2)\n46682/501: 0508 (1)\n57867/501:. (3)\nEND/\n',
  );
});

it('runs its demo with the one refusal that the script speaks of', async () => {
  const failures = (await at1(readFileSync(`${folder}/demo.txt`, 'utf8'))).filter((row) =>
    /^(REFUSED|INVALID)/.test(row),
  );
  expect(failures).toEqual(['REFUSED THE ERIE CANAL cannot be had for 0522']);
});

describe('files', () => {
  it('have the papers’ record sizes', () => {
    const bytes = tables.files.map(({ number, headerBits, detail }) => [
      number,
      headerBits / 8,
      detail && detail.bits / 8,
    ]);
    expect(bytes).toEqual(
      expect.arrayContaining([
        [1, 120, undefined],
        [14, 20, 24],
        [17, 40, 16],
      ]),
    );
  });

  // Field number, start bit and width, added up from the record formats. The customer's fields 13 and 14 depart from them.
  it.each([
    [
      1,
      '10:0:144 11:152:40 12:200:40 13:248:24 14:280:32 15:320:112 16:440:16 17:464:16 18:504:8 19:520:168 1:696:40 20:736:8',
    ],
    [14, '1:0:8 2:8:8 3:16:8 10:32:8 15:80:16 16:96:32 17:128:16 18:144:4 21:156:4 50:0:176 6:176:4 7:180:4 51:188:4'],
    [
      17,
      '1:0:8 2:8:8 3:16:16 10:32:16 11:48:4 12:52:12 13:64:24 14:88:8 15:96:4 18:108:4 19:112:16 21:144:144 23:292:12 28:314:1 29:315:1 30:316:4',
    ],
    [
      17,
      '6:0:16 7:20:4 50:24:4 51:28:4 52:32:16 53:48:16 54:64:8 57:88:8 58:96:8 59:104:4 60:108:4 61:112:4 62:116:4 63:121:1 66:124:4',
    ],
  ])('lay out file %i as the paper does', (file, layout) => {
    const { fields } = tables.files.find(({ number }) => number === file)!;
    const actual = fields.map(({ number, startBit, bits }) => `${number}:${startBit}:${bits}`);
    expect(actual).toEqual(expect.arrayContaining(layout.split(' ')));
  });

  it('show the papers’ labels, and each transaction’s output map', () => {
    expect(squeezed(describeTables(tables))).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^17 21 title .* DBSTITL$/),
        'all 17 71 Capture output 1 07 print -',
        'all 17 73 Request output 3 59 useDay -',
        '3 17 73 Request output 1 59 useDay -',
        '2 17 73 Request input 1 72 shelfNumber -',
        '5 17 73 Request input 1 72 shelfNumber -',
      ]),
    );
  });

  it('let a school name each of 21 delivery tables, and no other', async () => {
    const more = Array.from({ length: 16 }, (_, at) => `calendar Table${at} #${at + 5} like Daily {}`);
    const library = await libraryFrom(await tablesOf([definition, ...more].join('\n')), '1968-04-29', sample);
    for (let deliveryTable = 0; deliveryTable <= 22; deliveryTable++) {
      const inputs = { library: 1, district: 3, school: 3, deliveryTable };
      const [{ answer }] = await library.submit([{ name: 'Customers.change', inputs }]);
      expect('rows' in answer).toBe(deliveryTable >= 1 && deliveryTable <= 21);
    }
    const files = { 'Customers.csv': sample['Customers.csv'].replace('1,3,3,6,1,', '1,3,3,6,9,') };
    await expect(network(undefined, files)).rejects.toThrow(/deliveryTable: /);
  });

  it('can all be maintained from a terminal', async () => {
    const script = `@Libraries.add:4/uplands
      @Customers.add:4-1-2
      @Customers.Address.add:4-1-2/fern school/D/1
      @Catalog.add:tide pools
      @Shelves.add:4/9/63454
      @Titles.add:4/F/63454${'/'.repeat(12)}tide pools
      @Titles.change:4/F/63454//////4
      @Prints:63454
      @Customers.Address.show:4-1-2/D/1
      @Catalog.delete:63454`;
    expect(await answers(await network(), script, { library: 4 })).toEqual([
      '4',
      '4-1-2',
      '4-1-2/D/1',
      '63454',
      '4/9',
      '4/F/63454',
      'OK',
      'TIDE POOLS (4)',
      '4-1-2/FERN SCHOOL/D/1/A',
      expect.stringMatching(/^REFUSED Catalog 63454 cannot be deleted while/),
    ]);
  });
});

describe('17-73', () => {
  it('books film 4480, and stores what the booking record has room for', async () => {
    const library = await network();
    expect(await answers(library, '/3-3-6/12:@17-73:4480/511', { library: 1 })).toEqual(['0510 (1)']);
    expect(await rowsOf(library, 'Titles.Booking.list', { film: 4480, teacher: 12 })).toMatchObject([
      {
        shipDay: '1968-05-06',
        useDay: '1968-05-10',
        backDay: '1968-05-13',
        lastDay: '1968-05-14',
        bookedOn: '1968-04-29',
      },
    ]);
    expect((await rowsOf(library, 'Titles.Booking.list', { teacher: 12 }))[0]).toMatchObject({
      shift: 1,
      daysKept: 4,
      leeway: 7,
      outcome: 'near',
    });
  });

  it('writes nothing for a bad message, and goes on', async () => {
    const library = await network();
    const script = `${birchHill}@17-73:4840/515:4480/1315:4480:4480/515//16:@17-74:@17-73:/3-3-7:4480/515:${birchHill}4480/515`;
    expect(await answers(library, script, { library: 1 })).toEqual([
      'INVALID film: 4840 has a wrong check digit',
      'INVALID wanted: "1315" is not a date in the form MDD or YYYY-MM-DD',
      'INVALID wanted: a value is needed',
      'INVALID leeway: 16 is outside the range 0 to 15',
      expect.stringMatching(/^INVALID There is no transaction "17-74"/),
      'INVALID checkDigit: 7 is the wrong check digit',
      expect.stringMatching(/^INVALID district: send the customer first/),
      '. (1)',
    ]);
    expect(await rowsOf(library, 'Libraries.Request.list', { day: '1968-04-29' })).toHaveLength(1);
  });

  it('goes to the regional library, then the state’s, then refuses, and counts each', async () => {
    const library = await network();
    expect(await answers(library, `${birchHill}@17-73:${'12401/522//0:'.repeat(4)}@7-91::`, { library: 1 })).toEqual([
      '. (1)',
      '. (1) FROM LIBRARY 101',
      '. (1) FROM LIBRARY 120',
      'REFUSED THE ERIE CANAL cannot be had for 0522',
      'EXACT 1 ALTERNATE 0 NEAR 0 NEAR ALTERNATE 0, REGIONAL 1 MADE 2 REFUSED, STATE 1 MADE 1 REFUSED',
      // The sample has 15 earlier bookings at library 1 itself, and 2 at its regional library.
      'IN ALL: EXACT 16 ALTERNATE 0 NEAR 0 NEAR ALTERNATE 0, REGIONAL 3 MADE 2 REFUSED, STATE 1 MADE 1 REFUSED',
    ]);
    // Wednesday the 22nd needs 2, 3 and 4 days' lead. It is returned on the Thursday, and is out for 1, 2 and 4 more.
    expect(await rowsOf(library, 'Titles.Booking.list', { film: 12401 })).toMatchObject([
      { library: 1, shipDay: '1968-05-20', lastDay: '1968-05-24', carrier: 'V' },
      { library: 101, shipDay: '1968-05-16', lastDay: '1968-05-25', carrier: 'V' },
      { library: 120, shipDay: '1968-05-16', lastDay: '1968-05-27', carrier: 'M' },
    ]);
  });

  it('adds the school’s own mail time at the state library', async () => {
    const library = await network();
    // School 3-4 has daily deliveries: 1 day, 2 for the state library, and 1 of its own.
    await answers(library, '/3-4-4:@17-73:24668/524//0:24668/524//0', { library: 1 });
    const booked = await rowsOf(library, 'Titles.Booking.list', { film: 24668, district: 3 });
    expect(booked.map(({ shipDay }) => shipDay)).toEqual(['1968-05-23', '1968-05-20']);
  });

  it('asks only the backups whose has-it flag is set', async () => {
    const script = `@Titles.change:1/F/20179${'/'.repeat(20)}no:${birchHill}@17-73:20179/522:@7-91::`;
    expect(await at1(script)).toEqual([
      'OK',
      '. (1) FROM LIBRARY 120',
      expect.stringContaining('REGIONAL 0 MADE 0 REFUSED, STATE 1'),
      expect.stringContaining('REGIONAL 2 MADE 0 REFUSED, STATE 1'),
    ]);
  });

  it('counts the four kinds of day, for the day and in all', async () => {
    let today = '1968-04-29';
    const library = await network(() => today);
    // Wool to Sweater has one print and no backup. The 8th takes it until the 10th; the 19th and 26th are Sundays.
    const script = `${birchHill}@17-73:63446/508:63446/508/605:63446/519//1:63446/508/526/2:@7-91::`;
    expect(await answers(library, script, { library: 1 })).toEqual([
      '. (1)',
      '0605 (1)',
      '0520 (1)',
      'REFUSED WOOL TO SWEATER cannot be had for 0508',
      'EXACT 1 ALTERNATE 1 NEAR 1 NEAR ALTERNATE 0, REGIONAL 0 MADE 0 REFUSED, STATE 0 MADE 0 REFUSED',
      'IN ALL: EXACT 16 ALTERNATE 1 NEAR 1 NEAR ALTERNATE 0, REGIONAL 2 MADE 0 REFUSED, STATE 0 MADE 0 REFUSED',
    ]);
    today = '1968-04-30';
    expect(await answers(library, `${birchHill}@17-73:63446/508/615/1:@7-91::`, { library: 1 })).toEqual([
      '0614 (1)',
      'EXACT 0 ALTERNATE 0 NEAR 0 NEAR ALTERNATE 1, REGIONAL 0 MADE 0 REFUSED, STATE 0 MADE 0 REFUSED',
      'IN ALL: EXACT 16 ALTERNATE 1 NEAR 1 NEAR ALTERNATE 1, REGIONAL 2 MADE 0 REFUSED, STATE 0 MADE 0 REFUSED',
    ]);
  });

  it.each([
    ['Monday and Thursday', '/3-3-6', '516', '1968-05-13', '1968-05-21'],
    ['Tuesday and Friday', '/3-1-0', '516', '1968-05-14', '1968-05-18'],
    ['daily', '/1-2-2', '516', '1968-05-15', '1968-05-18'],
    ['daily, over Memorial Day', '/1-2-2', '531', '1968-05-29', '1968-06-04'],
    ['daily, through the Regents', '/3-4-4', '619', '1968-06-18', '1968-06-21'],
    ['daily, but not on a Regents day', '/1-2-2', '619', undefined, undefined],
    ['daily, but not after the last shipping day', '/3-4-4', '620', undefined, undefined],
  ])('delivers %s', async (_, customer, day, shipDay, lastDay) => {
    const library = await network();
    await answers(library, `${customer}:@17-73:63446/${day}//0`, { library: 1 });
    expect(await rowsOf(library, 'Titles.Booking.list', { film: 63446 })).toMatchObject(
      shipDay ? [{ shipDay, lastDay }] : [],
    );
  });

  it('takes shelf numbers from library 2, and answers library 3 in its own form', async () => {
    const library = await network();
    expect(await answers(library, '/1-7-0:@17-73:121/516:122/516', { library: 2 })).toEqual([
      '. (1)',
      'INVALID shelfNumber: there is no Shelves 2/122',
    ]);
    expect(await rowsOf(library, 'Titles.Booking.list', { useDay: '1968-05-16' })).toMatchObject([
      { library: 2, film: 4480 },
    ]);
    expect(await answers(library, '/1-7-8/6:@17-73:4480/516', { library: 3 })).toEqual(['0516/0515/3/1']);
  });

  it('refuses a school or a film that is not on file', async () => {
    expect(await at1(`/9-9-2:@17-73:4480/515:${birchHill}51029/515`)).toEqual([
      'REFUSED There is no school 9-9',
      'REFUSED Library 1 does not list film 51029',
    ]);
  });
});

describe('the other transactions', () => {
  it('17-71 captures the print and day promised, or nothing', async () => {
    expect(await at1(`${birchHill}@17-71:4480/515/3:4480/516/3:4480/515/4:@17-92:4480`)).toEqual([
      '. (3)',
      'REFUSED Print 3 of AUTUMN ON THE FARM cannot be had for 0516',
      'REFUSED Print 4 of AUTUMN ON THE FARM cannot be had for 0515',
      '0513-0517 (3) 1-3-3-0 FOR 0515',
    ]);
  });

  it('17-11 cancels a school’s own booking, at any tier, until it is listed or shipped', async () => {
    const script = `@17-11:${birchHill}3911/503:/3-1-0:3911/503:3911/503:57867/430:@17-95:430:@17-11:9052/502`;
    expect(await at1(script)).toEqual([
      'REFUSED School 3-3 has no booking of film 3911 for 0503',
      'OK',
      'REFUSED School 3-1 has no booking of film 3911 for 0503',
      'REFUSED It was shipped on 0426',
      '2 TO SHIP',
      'REFUSED It is on the shipping list for 0430. Ask library 1',
    ]);
  });

  it('17-12 cancels even a listed booking, and says whose it was', async () => {
    expect(await at1('@17-95:430:@17-12:9052/502/2:9052/502/1:46682/430/1:@17-92:9052')).toEqual([
      '2 TO SHIP',
      'REFUSED Print 2 of CLOUDS AND RAIN is not booked for 0502',
      'CANCELLED FOR 1-3-1-0',
      'REFUSED It was shipped on 0425',
      'OK',
    ]);
  });

  it('17-31 numbers a new title, takes on a known one, and replaces its own', async () => {
    const library = await network();
    // After 6344: 6 + 4 − 2(0 + 3 + 5) ends in 4, and 6 + 4 − 2(0 + 3 + 6) in 2.
    const script = '@17-31:kites/2:tides/1//300/500:a moon atlas/1/51029:kite flying/3/63454:x/1/63470:y/1///500:z/1';
    expect(await answers(library, script, { library: 1 })).toEqual([
      '63454 KITES (2)',
      '63462 TIDES (1)',
      '51029 A MOON ATLAS (1)',
      '63454 KITE FLYING (3)',
      'REFUSED Film 63470 is not in the master catalog. Leave the number out to add it',
      'REFUSED Shelf 500 holds film 63462',
      '63470 Z (1)',
    ]);
    expect(await rowsOf(library, 'Catalog.show', { film: 63462 })).toMatchObject([{ checkDigit: 2, distributor: 300 }]);
    await answers(library, '@17-31:tides/1/63462//501', { library: 1 });
    expect(await rowsOf(library, 'Shelves.list', { library: 1 })).toEqual([{ library: 1, shelf: 501, film: 63462 }]);
  });

  it('17-32 shows, adds, subtracts and replaces prints, but takes none that is booked', async () => {
    expect(await at1('@17-32:57867:57867/a-2:57867/S-1:57867/R-2:57867/S-1:57867/A-14:57867/A')).toEqual([
      'THE WATER CYCLE (3)',
      'THE WATER CYCLE (5)',
      'THE WATER CYCLE (4)',
      'THE WATER CYCLE (2)',
      expect.stringMatching(/^REFUSED Titles.prints: /),
      'REFUSED Titles.prints: 16 is outside the range 0 to 15',
      'REFUSED Give an action and a quantity, such as A-2',
    ]);
  });

  it('17-91 and 17-92 show the open and the booked ranges', async () => {
    // The print is out until 3 May, and then from the 20th to the 24th. Use on the 15th is back on the 16th.
    expect(await at1(`${birchHill}@17-73:46682/522:@17-91:46682/429/607:@17-92:46682`)).toEqual([
      '. (1)',
      '0508-0515',
      '0529-0607',
      '0425-0503 (1) 1-1-1-0 FOR 0430',
      '0520-0524 (1) 1-3-3-0 FOR 0522',
    ]);
  });

  it('17-93 shows the titles on a subject, with their open ranges', async () => {
    // Of the three films on subject 63, only Maple Sugar Time has no print free in the first week.
    expect(await at1(`${birchHill}@17-93:63/501/510`)).toEqual([
      '4480 AUTUMN ON THE FARM, 16 MM FILM',
      '0501-0510',
      '46682 MAPLE SUGAR TIME, 16 MM FILM',
      '0508-0510',
      '63446 WOOL TO SWEATER, 16 MM FILM',
      '0501-0510',
    ]);
  });

  it('17-95 and 17-99 list by day, district, school and film', async () => {
    expect(await at1(`@17-99::${birchHill}@17-73:4480/501:2703/502:@17-95:501/430:429/430:@17-99::`)).toEqual([
      'REFUSED No list has been prepared. Use 17-95 first',
      '. (1)',
      '. (2)',
      'REFUSED The days are out of order',
      '5 TO SHIP',
      '0429 1-1-1-0 030516 (1) HOW SEEDS TRAVEL',
      '0429 1-3-3-0 002703 (2) BEAVER POND',
      '0429 1-3-3-0 004480 (1) AUTUMN ON THE FARM',
      '0430 1-1-2-0 057867 (1) THE WATER CYCLE',
      '0430 1-3-1-0 009052 (1) CLOUDS AND RAIN',
    ]);
  });

  it('17-98 loads past bookings that do not clash, and lists them', async () => {
    const past = '1125/1/10027/10047/10057:';
    expect(
      await at1(`@17-98:${past}${birchHill}${past}1125/1/10057/10067/10097:1125/1/05068/05088/05098:1125/1:1125`),
    ).toEqual([
      'REFUSED Send the customer first',
      'OK',
      expect.stringMatching(/^REFUSED Titles.Booking.print: /),
      'REFUSED That has not been shipped yet. Capture it with 17-71',
      'REFUSED Give the print, and the days that it was shipped, used and returned',
      '10047 (1) 1-3-3-0',
      '04038 (1) 1-3-3-0',
    ]);
  });
});

describe('closures from iCalendar files', () => {
  const data = realData();
  it.skipIf(!data).each([
    // Monday to Friday are closed, and the event ends before the Saturday.
    ['school-holidays-bavaria-2026.ics', '2026-02-09', '63446/216/227', '0223-0227', '219'],
    // St Patrick's Day recurs.
    ['uk-holidays.ics', '2026-03-09', '63446/317/318', '0318-0318', '317'],
  ])('%s', async (name, today, ranges, open, closed) => {
    const text = definition.replace('last shipping 1968-06-18', `closed "${name}"`);
    const changed = await tablesOf(text, { readFile: (path) => readFileSync(join(data!, path), 'utf8') });
    const library = await libraryFrom(changed, today, sample);
    const rows = await answers(library, `/1-2-2:@17-73:63446/${closed}//0:@17-91:${ranges}`, { library: 1 });
    expect(rows).toEqual([`REFUSED WOOL TO SWEATER cannot be had for 0${closed}`, open]);
  });
});
