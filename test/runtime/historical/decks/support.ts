import { readFileSync } from 'node:fs';
import { compileDefinition } from '../../../../language/compiler/compile.js';
import { runJob, type JobOptions } from '../../../../runtime/historical/decks/run-job.js';
import { bytesInput } from '../../../../runtime/exchange/input.js';
import { memoryScratch } from '../../../../runtime/sorting/scratch.js';
import { MemoryDisk } from '../../../../runtime/storage/memory-disk.js';
import { dayNumber } from '../../../../runtime/values/dates.js';

const durhamPath = 'examples/durham/durham.carrel';
export const durham = (await compileDefinition(readFileSync(durhamPath, 'utf8'))).tables!;

export type Files = Record<string, string>;

/** Runs a job on 7 December 1970, with these data sets. `files` in the result are those that there are afterwards. */
export async function run(job: string | Uint8Array, files: Files = {}, options: Partial<JobOptions> = {}) {
  const disk = new MemoryDisk(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]));
  const messages: string[] = [];
  const parts: Buffer[] = [];
  const code = await runJob(durham, bytesInput('job', job), {
    disk,
    scratch: memoryScratch,
    today: dayNumber(1970, 12, 7),
    print: async (part) => void parts.push(Buffer.from(part)),
    say: (message) => messages.push(message),
    ...options,
  });
  const after: Files = Object.fromEntries(
    [...disk.contents()].map(([name, bytes]) => [name, String(Buffer.from(bytes))]),
  );
  const printed = String(Buffer.concat(parts));
  /** Each command that was obeyed, with its completion code. */
  const obeyed = messages.flatMap((message) => /^(\w+) +code (\d+)/.exec(message)?.slice(1).join(' ') ?? []);
  return { code, printed, lines: printed.split('\n').slice(0, -1), said: messages.join('\n'), obeyed, files: after };
}

/** A job whose commands start on card 3. Each of `files`, and OUT, is a data set of the same name. */
export function program(commands: string, files: Files = {}, options?: Partial<JobOptions>) {
  const cards = [...new Set([...Object.keys(files), 'OUT'])].map((name) => `//G.${name} DD DSN=${name},DISP=OLD`);
  return run(['//M.SYSIN DD *', ' PROGRAM;', commands, ' END;', '/*', ...cards].join('\n'), files, options);
}

export function lines(...all: string[]): string {
  return all.map((line) => `${line}\n`).join('');
}

/** The items of an internal file, without their null single elements. */
export function filled(file: string): string[] {
  return file
    .split('\n')
    .slice(0, -1)
    .map((item) => item.replace(/ #([1-3]\d\d|500|900) £/g, ''));
}

export function numbers(text: string): string[] {
  return text.match(/(?<=#100 )\w+/g) ?? [];
}

/** A line with each text starting in the column before it. */
export function row(...places: (number | string)[]): string {
  let line = '';
  for (const place of places) line = typeof place === 'number' ? line.padEnd(place - 1) : line + place;
  return line;
}

export function codeCard(label: number | '', point: number | '', data: string): string {
  return row(1, String(label), 11 - String(point).length, String(point), 11, data).trimEnd();
}

/** The trees of section 8.1, with the economics cards in the order that its worked decoding follows. */
export const codeCards = lines(
  '',
  codeCard('', 40, '*C'),
  codeCard('', 1000, '*AR'),
  '',
  codeCard('', 10, '*ST'),
  codeCard(10, 20, 'ECONOMICS*ABCF'),
  codeCard('', 30, '*ABCFG'),
  codeCard(20, '', ''),
  codeCard('', 21, ' - HONOURS(*BCD'),
  codeCard('', '', ' - GENERAL'),
  codeCard('', 22, ' - *ABC'),
  codeCard(30, '', 'MATHEMATICS'),
  codeCard('', '', 'MATHEMATICS - TOPOLOGY'),
  codeCard('', '', 'MATHEMATICS - QUANTUM MECHANICS'),
  codeCard('', 21, 'MATHEMATICS - HONOURS(*ABC'),
  codeCard('', 31, 'COMPUTING*ABCD'),
  codeCard(21, '', '1ST YEAR)'),
  codeCard('', '', '2ND YEAR)'),
  codeCard('', '', '3RD YEAR)'),
  codeCard(22, '', 'MICROECONOMICS'),
  codeCard('', '', 'MACROECONOMICS'),
  codeCard('', '', 'MONETARY'),
  codeCard(31, '', ''),
  codeCard('', '', ' - PROGRAMMING'),
  codeCard('', '', ' - COMPILERS'),
  codeCard('', '', ' - BUSINESS APPLICATIONS'),
  codeCard(40, '', 'CITY BOOKS'),
  codeCard(1000, '', 'EXPECTED JAN.-MAR.'),
  codeCard('', '', 'REPRINTING/BINDING - NO DATE'),
);
