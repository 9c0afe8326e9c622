import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { schoolYear } from '../../../../bench/film-network.js';
import { exampleFolder, exampleNames } from '../../../../cli/examples.js';
import { inputsIn } from '../../../../cli/folders.js';
import { bytesInput } from '../../../../runtime/exchange/input.js';
import { writeRecords } from '../../../../runtime/exchange/write.js';
import { exportRows } from '../../../../runtime/library/exporting.js';
import { importInputs, kindOfInput } from '../../../../runtime/library/importing.js';
import { streamReport } from '../../../../runtime/library/reporting.js';
import { verifyLibrary } from '../../../../runtime/library/verifying.js';
import { fileInput } from '../../../../runtime/node/inputs.js';
import { openInNode } from '../../../../runtime/node/open.js';
import type { Tables } from '../../../../runtime/tables/tables.js';
import { transcript } from '../../../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../../../runtime/terminal/session.js';
import { tables as filmNetwork } from '../../../examples/film-network-rig.js';
import { pairsOf } from '../../storage/model.js';
import { scratchFolder } from '../../../support/environment.js';
import { hasPostgres } from '../../../support/postgres.js';
import { useCluster } from './rig.js';
import { tablesOf } from '../../../support/runtime.js';

/** All that an example shows, once its sample is loaded and its script is run. */
async function outcomeOf(folder: string, tables: Tables, data: string) {
  const demo = JSON.parse(readFileSync(join(folder, 'demo.json'), 'utf8'));
  const library = await openInNode(tables, { data, today: demo.today });
  onTestFinished(() => library.close());
  const { schema } = library;
  const sample = await inputsIn(join(folder, 'sample'), schema);
  await importInputs(
    library,
    await Promise.all(sample.map(async ({ kind, path }) => ({ kind, input: await fileInput(path) }))),
  );
  const session = new TerminalSession(library, { library: demo.library });
  const exchanges = await session.send(readFileSync(join(folder, 'demo.txt'), 'utf8'));
  expect(exchanges.some(({ status }) => status === 'done')).toBe(true);

  const texts: Record<string, string> = { transcript: transcript(exchanges) };
  for (const kind of schema.kinds) {
    const orders = kind.file.orders.filter(({ detail }) => detail === (kind.header !== undefined));
    for (const order of [undefined, ...orders.map(({ name }) => name)])
      texts[`${kind.name} by ${order}`] = await text(writeRecords(kind, exportRows(library, kind, { order }), 'jsonl'));
  }
  for (const { name } of tables.reports) {
    const given = demo.reports.find((report: { name: string }) => report.name === name);
    const printing = text(streamReport(library, name, { format: 'text', with: given?.with }));
    // A report that the demo does not print may lack a parameter, and must then be refused in the same words.
    texts[`report ${name}`] = await (given ? printing : printing.catch(String));
  }
  return { texts, verdict: await verifyLibrary(library), entries: await pairsOf(library.store) };
}

describe.skipIf(!hasPostgres)('the examples on PostgreSQL', () => {
  const cluster = useCluster();

  test.each(exampleNames())('%s gives the same answers, exports, reports and entries as on blocks', async (name) => {
    const folder = exampleFolder(name);
    const path = join(folder, `${name}.carrel`);
    const tables = await tablesOf(readFileSync(path, 'utf8'));
    const onBlocks = await outcomeOf(folder, tables, scratchFolder());
    expect(await outcomeOf(folder, tables, await cluster.database())).toEqual(onBlocks);
    expect(onBlocks.verdict.faults).toEqual([]);
  });

  test('a crowded school year of the film network is booked alike on both', async () => {
    const { today, files, tape } = schoolYear({ titles: 12, prints: 16, schools: 20, requests: 600 });
    async function booked(data: string) {
      const library = await openInNode(filmNetwork, { data, today });
      onTestFinished(() => library.close());
      const imports = Object.entries(files).map(([name, text]) => ({
        kind: kindOfInput(library.schema, name)!,
        input: bytesInput(name, text),
      }));
      await importInputs(library, imports);
      const said = transcript(await new TerminalSession(library, { library: 1 }).send(tape));
      return { said, entries: await pairsOf(library.store) };
    }
    const onBlocks = await booked(scratchFolder());
    expect(onBlocks.said).toMatch(/LIBRARY 101[^]*cannot be had/);
    expect(await booked(await cluster.database())).toEqual(onBlocks);
  });
});
