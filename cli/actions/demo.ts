import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runJob } from '../../runtime/historical/decks/run-job.js';
import { CarrelError } from '../../runtime/errors.js';
import { bytesInput } from '../../runtime/exchange/input.js';
import { importInputs } from '../../runtime/library/importing.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { streamReport } from '../../runtime/library/reporting.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { openInNode } from '../../runtime/node/open.js';
import { memoryScratch } from '../../runtime/sorting/scratch.js';
import { MemoryDisk } from '../../runtime/storage/memory-disk.js';
import { transcript } from '../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../runtime/terminal/session.js';
import { counted } from '../../runtime/wording.js';
import { loadTables } from '../definition.js';
import { demoOf, exampleFolder, exampleNames, firstExample, type Demo } from '../examples.js';
import type { StoreFlags } from '../flags.js';
import { inputsIn } from '../folders.js';
import { print, warn, writeOutput } from '../output.js';
import type { ServeFlags } from './serve.js';

function heading(text: string): Promise<void> {
  return print(`\n${text}\n${'-'.repeat(text.length)}\n`);
}

export async function demoAction(named: string | undefined, flags: StoreFlags): Promise<void> {
  const example = named ?? firstExample();
  const folder = exampleFolder(example);
  const demo = demoOf(example);
  const today = flags.today ?? demo.today;
  await withNewLibrary(join(folder, `${example}.carrel`), { ...flags, today }, async (library) => {
    await print(`${demo.title}\n${demo.about}\n`);
    await loadSample(library, join(folder, 'sample'));
    await heading(`Terminal messages, on ${today}`);
    const session = new TerminalSession(library, { library: demo.library });
    await print(transcript(await session.send(readFileSync(join(folder, 'demo.txt'), 'utf8'))));
    for (const report of demo.reports) await showReport(library, report);
    if (demo.deck) await showJob(library, folder, demo.deck);
  });
  await suggestNextSteps(example);
}

/** Serves a copy of the example, so that nothing is written beside the original. */
export async function serveDemoAction(named: string | undefined, flags: ServeFlags): Promise<void> {
  const example = named ?? firstExample();
  const demo = demoOf(example);
  const folder = mkdtempSync(join(tmpdir(), 'carrel-demo-'));
  try {
    cpSync(exampleFolder(example), folder, { recursive: true });
    const definition = join(folder, `${example}.carrel`);
    const today = flags.now === undefined ? (flags.today ?? demo.today) : flags.today;
    const settings = { ...flags, today, library: demo.library, data: flags.data ?? join(folder, 'demo.data') };
    await withNewLibrary(definition, settings, (library) => loadSample(library, join(folder, 'sample')));
    const fate = flags.data === undefined ? ' Nothing that you do here is kept.' : '';
    await print(`\n${demo.title}, on ${flags.now ?? today}.${fate}\n`);
    await (await import('./serve.js')).serveAction(definition, settings);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function withNewLibrary(
  definition: string,
  { data, today, now }: StoreFlags,
  use: (library: OpenLibrary) => Promise<void>,
): Promise<void> {
  // CARREL_DATA is passed over on purpose: it may name a real catalogue.
  const library = await openInNode(await loadTables(definition), { data, today, now, warn });
  try {
    if (library.store.storedTables !== undefined)
      throw new CarrelError('input', `${library.settings.place} already holds data. Give the demo a new place`);
    await use(library);
  } finally {
    await library.close();
  }
}

async function loadSample(library: OpenLibrary, folder: string): Promise<void> {
  await heading('The sample');
  const sample = await inputsIn(folder, library.schema);
  const imports = await Promise.all(sample.map(async ({ kind, path }) => ({ kind, input: await fileInput(path) })));
  const { inputs } = await importInputs(library, imports);
  await print(inputs.map(({ stored }, at) => `${sample[at].kind.name}: ${counted(stored, 'record')}\n`).join(''));
}

async function showReport(library: OpenLibrary, report: Demo['reports'][number]): Promise<void> {
  await heading(`The report ${report.name}`);
  await writeOutput(streamReport(library, report.name, { format: 'text', with: report.with }));
}

async function showJob({ schema, settings }: OpenLibrary, folder: string, path: string): Promise<void> {
  const cards = readFileSync(join(folder, path), 'utf8');
  await heading(`The job ${path}`);
  await print(cards);
  await heading('What the job prints');
  const printout: string[] = [];
  const messages: string[] = [];
  await runJob(schema.tables, bytesInput(path, cards), {
    disk: new MemoryDisk(),
    scratch: memoryScratch,
    today: settings.today(),
    print: async (part) => void printout.push(Buffer.from(part).toString()),
    say: (message) => messages.push(`${message}\n`),
  });
  await print([...printout, messages.join('')].join('\n'));
}

async function suggestNextSteps(example: string): Promise<void> {
  await heading('What next');
  const others = exampleNames().filter((name) => name !== example);
  const steps = [
    [`carrel init --example ${example}`, 'copies this definition and its sample, for you to change'],
    ['carrel init --from books.csv', 'starts a definition from a spreadsheet or MARC file'],
    ['carrel demo NAME', `shows another example: ${others.join(', ')}`],
  ];
  await print(steps.map(([command, meaning]) => `${command.padEnd(36)} ${meaning}\n`).join(''));
  // After `npm start` in a clone, the command is not yet on the path.
  const serve = process.env.npm_lifecycle_event === 'start' ? 'npm run desk' : 'carrel demo --serve';
  await print(
    `\nTo open this library's desk in your browser: ${serve}${example === firstExample() ? '' : ` ${example}`}\n`,
  );
}
