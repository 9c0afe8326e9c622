import { basename, dirname, join, resolve } from 'node:path';
import { CarrelError } from '../../runtime/errors.js';
import { writeRecords } from '../../runtime/exchange/write.js';
import { readClock } from '../../runtime/library/clock.js';
import { nodeDisk } from '../../runtime/node/disk.js';
import { nodeLibrarySettings } from '../../runtime/node/open.js';
import { isDatabaseUrl, openStore } from '../../runtime/node/stores.js';
import { contentsOf } from '../../runtime/recovery/losses.js';
import { salvage, type Salvaged } from '../../runtime/recovery/salvage.js';
import { namesIn } from '../../runtime/storage/disk.js';
import { counted } from '../../runtime/wording.js';
import { dataPlace } from '../data-place.js';
import { loadTables } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { print, writeOutput } from '../output.js';

const reasonsListed = 20;

function reportOf({ schema, findings, kinds, reasons }: Salvaged, asideFolder: string): string[] {
  const losses = findings.losses.map((loss) => ({ place: loss.place, contents: contentsOf(schema, loss) }));
  const lines = [
    ...[...findings.mended].map((place) => `Mended one wrong byte in ${place}.`),
    ...findings.remarks.map((remark) => `${remark}.`),
    ...losses.map(({ place, contents }) => {
      const held =
        contents.length > 0
          ? `It may have held ${contents.join('; ')}`
          : 'It held nothing that could not be built again';
      return `Could not read ${place}. ${held}.`;
    }),
  ];
  if (losses.some(({ contents }) => contents.length > 0))
    lines.push('Those records may be missing, or be as they were earlier. Some that were deleted may be back.');
  else lines.push('No record was lost.');
  if (reasons.length > 0) {
    const more = reasons.length > reasonsListed ? ['and more'] : [];
    lines.push(`Records that cannot be stored are in ${asideFolder}, to be imported once these are put right:`);
    lines.push(...[...reasons.slice(0, reasonsListed), ...more].map((reason) => `  ${reason}`));
  }
  const counts = kinds.map(
    ({ kind, stored, leftOut }) =>
      `${kind.name}: ${counted(stored, 'record')}${leftOut > 0 ? `, and ${leftOut} left out` : ''}`,
  );
  return [...lines, ...counts];
}

export async function salvageAction(definition: string, named: string | undefined, flags: StoreFlags): Promise<void> {
  const tables = await loadTables(definition);
  const data = dataPlace(definition, tables, flags);
  if (isDatabaseUrl(data))
    throw new CarrelError('input', 'Only a folder can be salvaged. For a database, see docs/backups.md');
  if (named === '' || (named && isDatabaseUrl(named)))
    throw new CarrelError('input', 'Name a new folder for the salvaged store');
  const to = resolve(named ?? `${resolve(data)}.salvaged`);
  if (namesIn(nodeDisk(to)).length > 0)
    throw new CarrelError('input', `${to} is not empty. Name a new folder for the salvaged store`);

  const settings = nodeLibrarySettings(flags);
  const parent = nodeDisk(dirname(to));
  const workspace = `${basename(to)}.unchecked`;
  const asideFolder = `${to}.left-out`;
  await parent.remove(workspace);
  const salvaged = await salvage({
    from: nodeDisk(data),
    workspace: parent.folder(workspace),
    tables,
    now: readClock(settings).now,
    budget: settings,
    openTarget: (layout) => openStore(to, layout),
    async keepAside(kind, rows) {
      await nodeDisk(asideFolder).make();
      await writeOutput(writeRecords(kind, rows, 'jsonl'), join(asideFolder, `${kind.name}.jsonl`));
    },
  }).finally(() => parent.remove(workspace));
  const ending = `The new store is ${to}. Try it with --data. To use it, move ${data} away and put this in its place.`;
  await print([...reportOf(salvaged, asideFolder), ending].map((line) => `${line}\n`).join(''));
}
