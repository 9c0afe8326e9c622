/** The peak memory of `sort` and `import` on five million records, each as a whole process. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeItemRows } from './item-rows.js';

interface Figure {
  name: string;
  value: string;
  target?: string;
  met?: boolean;
}

const records = 5_000_000;
const targetMegabytes = 400;

/** Loaded before the command, to tell its peak resident size, in KiB, on a descriptor of its own. */
const tellPeak = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

function carrel(...args: string[]): { output: string; megabytes: number } {
  const command = ['--import', tellPeak, process.env.CARREL_COMMAND ?? 'dist/carrel.js', ...args];
  const run = spawnSync(process.execPath, command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  if (run.status !== 0) throw new Error(`carrel ${args[0]} failed:\n${run.stderr}`);
  return { output: run.stdout, megabytes: Math.ceil((Number(run.output[3]) * 1024) / 1e6) };
}

async function digest(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

function peak(what: string, { megabytes }: { megabytes: number }): Figure {
  return {
    name: `Peak memory: ${what}, 5,000,000 records`,
    value: `${megabytes} MB`,
    target: `under ${targetMegabytes} MB`,
    met: megabytes < targetMegabytes,
  };
}

export async function measure(): Promise<Figure[]> {
  const work = resolve('bench/work/memory');
  const [desk, input, usual, small] = ['desk.carrel', 'in.csv', 'usual.csv', 'small.csv'].map((name) =>
    join(work, name),
  );
  rmSync(work, { recursive: true, force: true });
  mkdirSync(work, { recursive: true });
  try {
    // The desk's own six digits stop short of a million.
    writeFileSync(desk, readFileSync('examples/desk/desk.carrel', 'utf8').replace(/(?<=id +: number\()6/, '7'));
    writeItemRows(input, records);
    const expectAll = ({ output }: { output: string }): void => {
      if (!output.includes(' 5,000,000 records')) throw new Error(`Records were lost: ${output}`);
    };

    const byAuthor = ['sort', desk, 'Items', '--order', 'ByAuthor'];
    const sorted = carrel(...byAuthor, input, '-o', usual);
    const sortedSmall = carrel(...byAuthor, input, '-o', small, '--memory', '32');
    expectAll(carrel(...byAuthor, usual, '--check'));
    const same = (await digest(usual)) === (await digest(small));
    const imported = carrel('import', desk, 'Items', input, '--data', join(work, 'data'));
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
    rmSync(work, { recursive: true, force: true });
  }
}
