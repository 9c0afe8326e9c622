import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { CarrelError } from '../../runtime/errors.js';
import { infer, type Inference } from '../../runtime/inference/infer.js';
import { systemName, titleName } from '../../runtime/inference/names.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { suggestedCommand } from '../../runtime/node/shell-words.js';
import { cannot } from '../../runtime/node/system-errors.js';
import { counted } from '../../runtime/wording.js';
import { compileText } from '../compiler.js';
import { isNamedAsRecords } from '../definition.js';
import { demoOf, exampleFolder } from '../examples.js';
import { isClutter } from '../file-names.js';
import { isStandardOutput, print, say, writeOutput } from '../output.js';
import { readArguments, type ReadFlags } from '../read-flags.js';
import { isPipe, readingOf } from '../reading.js';

export type InitFlags = ReadFlags & { from?: string; copies?: boolean; example?: string; output?: string };

type Commands = readonly (readonly string[])[];

/** A definition, the files that go beside it, and the commands to suggest. */
interface StarterProject {
  readonly text: string;
  readonly beside?: ReadonlyMap<string, Uint8Array>;
  readonly next: Commands;
  /** Other ways to start, each with the words that introduce it. */
  readonly offers?: readonly (readonly [words: string, commands: Commands])[];
}

function starter(name: string, path: string): StarterProject {
  const file = name === 'Books' ? 'Titles' : 'Books';
  const text = `/** A small catalogue to start from. Every file can be added to, changed and listed as it stands. */
system ${name} {
  history 400 days
}

file ${file} #1 {
  header {
    key #1 id  : number(6) auto
    #10 title  : text(200) filing title
    #11 author : text(100) optional
    #12 year   : number(4) optional
  }
  index ByTitle (title)
}

report Catalogue of ${file} {
  order by title
  heading "Catalogue, {today}, page {pageNumber}"
  line {
    at 1 title continue 3 stop 48
    at 51 author continue 53 stop 74
    at 77 year
  }
  total "{count} in all"
}
`;
  return {
    text,
    next: [
      ['check', path],
      ['import', path, file, 'books.csv'],
      ['report', path, 'Catalogue'],
    ],
  };
}

/** For a spreadsheet whose rows repeat a title. Each command is written so that it works beside what `init` has just made. */
function offersOfCopies(
  name: string,
  path: string,
  from: string,
  flags: InitFlags,
  { copies, hasBadRecords }: Inference,
): StarterProject['offers'] {
  if (!copies || flags.copies) return [];
  const reading = readArguments(flags);
  const skipping = hasBadRecords || copies.hasBadRecords ? ['--skip-bad'] : [];
  const other = `${path.replace(/\.\w+$/, '')}-copies.carrel`;
  const repeats = `${counted(copies.further, 'row')} ${copies.further === 1 ? 'repeats' : 'repeat'} a title with another barcode`;
  const withCopies = [['init', name, '--from', from, ...reading, '--copies', '-o', other]];
  const intoExample = [
    ['init', '--example', 'circulation'],
    ['import', 'circulation.carrel', 'Titles', from, ...reading, ...skipping],
  ];
  return [
    [`${repeats}. To keep each title once, with its copies, start instead with:`, withCopies],
    ...(copies.hasUsualHeadings
      ? [['Or load them into a whole lending desk, with loans, holds and fines:', intoExample] as const]
      : []),
  ];
}

async function inferred(name: string, path: string, from: string, flags: InitFlags): Promise<StarterProject> {
  const input = await fileInput(from);
  const inference = await infer(input, { ...readingOf(input, flags), name, copies: flags.copies });
  const { text, hasBadRecords } = inference;
  const [report] = (await compileText(text, path)).tables.reports;
  const pdf = ['-o', `${report.name.toLowerCase()}.pdf`];
  return {
    text,
    next: [
      ['import', path, name, from, ...readArguments(flags), ...(hasBadRecords ? ['--skip-bad'] : [])],
      ['report', path, report.name, ...pdf],
    ],
    offers: offersOfCopies(name, path, from, flags, inference),
  };
}

/** The sample takes the definition's name, so that several examples can share a folder. */
function copied(name: string | undefined, path: string, example: string): StarterProject {
  const folder = exampleFolder(example);
  const sample = `${basename(path).replace(/\.\w+$/, '')}-sample`;
  const beside = new Map<string, Uint8Array>();
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const [top, ...rest] = file.split(sep);
    if (
      /^(demo\.|README)|\.(carrel|data|backups|replaced|tokens.*)$/.test(top) ||
      isClutter(basename(file)) ||
      !statSync(join(folder, file)).isFile()
    )
      continue;
    beside.set(join(dirname(path), top === 'sample' ? sample : top, ...rest), readFileSync(join(folder, file)));
  }
  const text = readFileSync(join(folder, `${example}.carrel`), 'utf8');
  // The sample's bookings and calendars are for the demo's day.
  const { today, library } = demoOf(example);
  return {
    text: name ? text.replace(/^system \S+/m, `system ${name}`) : text,
    beside,
    next: [
      ['import', path, join(dirname(path), sample)],
      ['run', path, '--today', today, ...(library === undefined ? [] : ['--library', String(library)])],
    ],
  };
}

function refuseExisting(path: string): void {
  if (existsSync(path)) throw new CarrelError('input', `${path} is there already. Name another file with -o`);
}

async function writeNew(path: string, content: string | Uint8Array): Promise<void> {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (cause) {
    throw cannot('storage', `write ${path}`, cause);
  }
  await writeOutput([content], path);
}

export async function initAction(given: string | undefined, flags: InitFlags): Promise<void> {
  const { from, example, output } = flags;
  if (given && !from && isNamedAsRecords(given)) {
    throw new CarrelError(
      'input',
      `To start from that file, use: ${suggestedCommand(['carrel', 'init', '--from', given])}`,
    );
  }
  if (flags.copies && from === undefined)
    throw new CarrelError('input', '--copies says how to read a spreadsheet. Name one with --from');
  const inputStem = from && !isPipe(from) ? basename(from).replace(/\.\w+$/, '') : undefined;
  const name = given ? systemName(given.replace(/\.carrel$/i, '')) : titleName(inputStem ?? 'Library');
  const toStandardOutput = output !== undefined && isStandardOutput(output);
  const path = (toStandardOutput ? undefined : output) ?? `${(given ? name : (example ?? name)).toLowerCase()}.carrel`;
  if (!toStandardOutput) refuseExisting(path);

  let start = starter(name, path);
  if (from !== undefined) start = await inferred(name, path, from, flags);
  else if (example !== undefined) start = copied(given && name, path, example);
  if (toStandardOutput) return print(start.text);

  const isThere = (file: string, content: Uint8Array): boolean =>
    statSync(file, { throwIfNoEntry: false })?.isFile() === true && readFileSync(file).equals(content);
  const beside = [...(start.beside ?? [])].filter(([file, content]) => !isThere(file, content));
  for (const file of [path, ...beside.map(([file]) => file)]) refuseExisting(file);
  for (const [file, content] of [...beside, [path, start.text] as const]) await writeNew(file, content);
  await print(`Wrote ${path}.\n`);
  for (const [introduction, commands] of [['Look it over, and then:', start.next] as const, ...(start.offers ?? [])]) {
    say([introduction, ...commands.map((words) => `  ${suggestedCommand(['carrel', ...words])}`)].join('\n'));
  }
}
