/** Writes a snapshot as a 1968 image: every file, or nothing. */
import { CarrelError } from '../../errors.js';
import { lastNumber } from '../../records/counters.js';
import type { Schema } from '../../records/schema.js';
import { namesIn, placeOf, type Disk } from '../../storage/disk.js';
import { fetching, type Snapshot } from '../../storage/store.js';
import { arrayFromBytes, bytesFromArray, type Bytes } from '../../values/bytes.js';
import { Misfit } from '../../values/value.js';
import { tracksOf } from './blocks.js';
import {
  additionsName,
  dataSetName,
  isDataSet,
  labelName,
  readDataSet,
  refuseOversize,
  tapeName,
} from './data-sets.js';
import { fileFormats, type FileFormat } from './file-format.js';
import { mostFiles, recordsChecksum, writeLabel, type LabelEntry } from './label.js';
import { compareIds, type LogicalRecord } from './logical-record.js';
import type { RecordFormat } from './record-format.js';
import { writeTapeFile } from './tape.js';

const incomingName = 'incoming';
const faultsListed = 10;

/** Takes the place of an earlier image in `to`. Gives the number of records. */
export async function writeImage(schema: Schema, snapshot: Snapshot, to: Disk): Promise<number> {
  const stranger = namesIn(to).find((name) => !isDataSet(name) && name !== incomingName);
  if (stranger !== undefined)
    throw new CarrelError('input', `An image needs a folder of its own, and ${to.place} holds ${stranger}`);
  const formats = fileFormats(schema);
  if (formats.length > mostFiles) refuse([`${formats.length} files, where its label has room for ${mostFiles}`]);
  refuse(formats.flatMap(({ name, obstacle }) => (obstacle ? [`${name}: ${obstacle}`] : [])));

  const [faults, entries, tape]: [string[], LabelEntry[], Bytes[]] = [[], [], []];
  const dataSets = new Map<string, Bytes>([[additionsName, '']]);
  let count = 0;
  for (const format of formats) {
    const records = await recordsOf(format, snapshot, faults);
    const { number, headerBytes, detailBytes } = format;
    count += records.length;
    entries.push(await labelEntry(format, records, snapshot));
    dataSets.set(dataSetName(number), joined(format.name, tracksOf(records)));
    tape.push(writeTapeFile({ number, headerBytes, detailBytes, records }));
  }
  refuse(faults);
  const label = writeLabel(entries);
  // The tape goes in first, and is whole by itself. Then the label, which no mixture of two images would pass.
  await install(to, new Map([[tapeName, joined('The tape', [label, ...tape])], [labelName, label], ...dataSets]));
  return count;
}

function refuse(faults: readonly string[]): void {
  if (faults.length === 0) return;
  const more = faults.length > faultsListed ? [`…and ${faults.length - faultsListed} more`] : [];
  const lines = [...faults.slice(0, faultsListed), ...more].map((fault) => `\n  ${fault}`).join('');
  throw new CarrelError('input', `The 1968 format cannot hold:${lines}\nNothing was written.`);
}

function joined(what: string, parts: Iterable<Bytes>): Bytes {
  let bytes = '';
  for (const part of parts) {
    refuseOversize(what, bytes.length + part.length);
    bytes += part;
  }
  return bytes;
}

async function recordsOf(format: FileFormat, snapshot: Snapshot, faults: string[]): Promise<LogicalRecord[]> {
  const headers = format.headers.kind;
  const records: LogicalRecord[] = [];
  let header: number | undefined;
  let bytes = 0;
  for await (const batch of snapshot.stream(headers.range)) {
    for (const { key, record } of batch) {
      const kind = headers.owns(key) ? headers : format.details!.kind;
      if (kind === headers) header = undefined;
      // Its header has been refused, and that is enough to say.
      else if (header === undefined) continue;
      const row = kind.unpack(key, record);
      const written = format.write(row, header);
      if (written instanceof Misfit) {
        faults.push(`${kind.describe(row)}, ${written.reason}`);
        continue;
      }
      header = written.id.header;
      records.push(written);
      refuseOversize(format.name, (bytes += written.data.length + 10));
    }
  }
  // The store has codes in the order of their letters, and the image in the order of their table.
  return records.sort((one, other) => compareIds(one.id, other.id));
}

async function labelEntry(format: FileFormat, records: LogicalRecord[], snapshot: Snapshot): Promise<LabelEntry> {
  const last = async (of: RecordFormat | undefined): Promise<number> => {
    const auto = of?.fields.find(({ descriptor }) => descriptor.auto);
    return auto ? fetching(() => lastNumber(snapshot, auto)) : 0;
  };
  return {
    file: format.number,
    layout: format.layout,
    records: recordsChecksum(records),
    lastNumbers: [await last(format.headers), await last(format.details)],
  };
}

/** Nothing in `to` changes until every data set has been written beside it and read back. */
async function install(to: Disk, dataSets: ReadonlyMap<string, Bytes>): Promise<void> {
  await to.make();
  const lock = await to.lock();
  const incoming = to.folder(incomingName);
  try {
    await incoming.make();
    for (const [name, bytes] of dataSets) await writeChecked(incoming, name, bytes);
    for (const name of dataSets.keys()) {
      await to.rename(`${incomingName}/${name}`, name);
      await to.sync();
    }
    for (const name of namesIn(to)) if (isDataSet(name) && !dataSets.has(name)) await to.remove(name);
  } finally {
    // What cannot be removed now is written over by the next attempt.
    await to.remove(incomingName).catch(() => undefined);
    lock.release();
  }
}

async function writeChecked(disk: Disk, name: string, bytes: Bytes): Promise<void> {
  const file = await disk.create(name);
  try {
    await file.append(arrayFromBytes(bytes));
    await file.sync();
  } finally {
    file.close();
  }
  const found = readDataSet(disk, name);
  if (!found || bytesFromArray(found) !== bytes)
    throw new CarrelError('damaged', `${placeOf(disk, name)} does not read back as it was written`);
}
