/** A school year at the film network's largest library, through the built command as a whole process. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { atMost, check, type Figure } from './figures.js';
import { carrel, workFolder } from './processes.js';
import { seeded } from './seeded.js';

export interface YearSize {
  readonly titles: number;
  readonly prints: number;
  readonly schools: number;
  readonly requests: number;
}

export interface SchoolYear {
  /** All the requests are made on this day, for the 40 weeks that follow. */
  readonly today: string;
  /** CSV, by file name. */
  readonly files: Readonly<Record<string, string>>;
  /** Library 1's terminal messages. */
  readonly tape: string;
}

const paperSize: YearSize = { titles: 2137, prints: 2883, schools: 130, requests: 40_000 };
const districts = 17;
const targetSeconds = 5;

function checkDigit(digits: string): number {
  const sum = [...digits].reverse().reduce((total, digit, at) => total + Number(digit) * (at % 2 ? 1 : 8), 0);
  return sum % 10;
}

/** The same year every time. A few films are far more popular than the rest, and have the extra prints. */
export function schoolYear({ titles, prints, schools, requests }: YearSize): SchoolYear {
  const below = seeded(1968);
  const random = (): number => below(1_000_000) / 1_000_000;
  const popular = (): number => Math.floor(random() ** 2 * titles);

  const films = Array.from({ length: titles }, (_, at) => ({
    number: `${at + 1}${checkDigit(`${at + 1}`)}`,
    prints: 1,
  }));
  for (let spare = prints - titles; spare > 0;) {
    const film = films[popular()];
    if (film.prints === 15) continue;
    film.prints++;
    spare--;
  }
  const holdings = films.flatMap(({ number, prints }) => {
    const regional = random() < 0.3;
    const state = random() < 0.5;
    const row = (library: number, count: number, backups = 'no,no'): string =>
      `${library},F,${number},FILM ${number},${count},${backups}`;
    return [
      row(1, prints, `${regional},${state}`),
      ...(regional ? [row(101, 1)] : []),
      ...(state ? [row(120, 2)] : []),
    ];
  });
  const customers = Array.from({ length: schools }, (_, at) => {
    const district = 1 + (at % districts);
    const school = 1 + Math.floor(at / districts);
    return { district, school, digit: checkDigit(`${10_000 + district * 100 + school}`), table: 1 + below(4) };
  });

  // Weekdays from Monday 11 September 1967, holidays and all.
  const day = (): string => {
    const date = new Date(Date.UTC(1967, 8, 11 + 7 * below(39) + below(5)));
    return String((date.getUTCMonth() + 1) * 100 + date.getUTCDate());
  };
  const messages = Array.from({ length: requests }, (_, at) => {
    const { district, school, digit } = customers[below(schools)];
    const customer = at % 5 === 0 ? `/${district}-${school}-${digit}/${below(40)}:\n` : '';
    return `${customer}${films[popular()].number}/${day()}${random() < 0.3 ? `/${day()}` : ''}:`;
  });

  const csv = (heading: string, rows: readonly string[]): string => `${heading}\n${rows.join('\n')}\n`;
  return {
    today: '1967-09-05',
    files: {
      'Catalog.csv': csv(
        'film,title',
        films.map(({ number }) => `${number},FILM ${number}`),
      ),
      'Libraries.csv': csv('library,name,regional,regionalLead,regionalReturn,state,stateLead,stateReturn', [
        '1,LOCAL,101,1,1,120,2,3',
        '101,REGIONAL,0,0,0,0,0,0',
        '120,STATE,0,0,0,0,0,0',
      ]),
      'Customers.csv': csv(
        'library,district,school,deliveryTable',
        customers.map(({ district, school, table }) => `1,${district},${school},${table}`),
      ),
      'Titles.csv': csv('library,medium,film,title,prints,regionalHasIt,stateHasIt', holdings),
    },
    tape: `@17-73\n${messages.join('\n')}\nEND/\n`,
  };
}

export async function measure(): Promise<Figure[]> {
  const path = workFolder('film-network');
  const { today, files, tape } = schoolYear(paperSize);
  mkdirSync(path('files'));
  for (const [name, text] of Object.entries(files)) writeFileSync(path(`files/${name}`), text);
  writeFileSync(path('tape.txt'), tape);

  const store = ['examples/film-network/film-network.carrel', '--data', path('data'), '--today', today];
  carrel(['import', ...store, path('files')]);
  const { output, seconds } = carrel(['run', ...store, path('tape.txt'), '--library', '1']);
  carrel(['verify', ...store]);

  const count = (pattern: RegExp): number => output.match(pattern)?.length ?? 0;
  const own = count(/\(\d+\)$/gm);
  const backedUp = count(/ FROM LIBRARY /g);
  const refused = count(/ cannot be had /g);
  check(own + backedUp + refused === paperSize.requests, 'every request to be booked or refused');
  return [
    atMost('Film network: a school year of 40,000 requests, durably', seconds, targetSeconds, ' s'),
    { name: 'Film network: booked locally / at a backup / refused', value: `${own} / ${backedUp} / ${refused}` },
  ];
}
