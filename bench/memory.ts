/** The peak memory of `sort` and `import` on five million records, each as a whole process. */
import { createHash } from 'node:crypto';
import { createReadStream, rmSync, writeFileSync } from 'node:fs';
import { atMost, check, type Figure } from './figures.js';
import { writeItemRows } from './item-rows.js';
import { carrel, deskText, workFolder, type Timing } from './processes.js';

const records = 5_000_000;
const targetMegabytes = 400;

async function digest(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

function peak(what: string, { megabytes }: Timing): Figure {
  return atMost(`Peak memory: ${what}, 5,000,000 records`, megabytes, targetMegabytes, ' MB');
}

export async function measure(): Promise<Figure[]> {
  const path = workFolder('memory');
  const [desk, input, usual, small] = ['desk.carrel', 'in.csv', 'usual.csv', 'small.csv'].map((name) => path(name));
  try {
    // The desk's own six digits stop short of a million.
    writeFileSync(desk, deskText.replace(/(?<=id +: number\()6/, '7'));
    writeItemRows(input, records);
    const expectAll = ({ output }: Timing): void =>
      check(output.includes(' 5,000,000 records'), `every record, not: ${output}`);

    const byAuthor = ['sort', desk, 'Items', '--order', 'ByAuthor'];
    const sorted = carrel([...byAuthor, input, '-o', usual]);
    const sortedSmall = carrel([...byAuthor, input, '-o', small, '--memory', '32']);
    expectAll(carrel([...byAuthor, usual, '--check']));
    const same = (await digest(usual)) === (await digest(small));
    const imported = carrel(['import', desk, 'Items', input, '--data', path('data')]);
    expectAll(imported);
    return [
      peak('sort', sorted),
      peak('sort --memory 32', sortedSmall),
      {
        name: 'sort --memory 32 against the default',
        value: same ? 'same bytes' : 'differs',
        target: 'same bytes',
        met: same,
      },
      peak('import', imported),
    ];
  } finally {
    rmSync(path(), { recursive: true, force: true });
  }
}
