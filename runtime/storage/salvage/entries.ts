/** Every entry that can still be read from a block store's folder, however damaged. Nothing there is changed. */
import { CarrelError } from '../../errors.js';
import { isStoreFile } from '../blocks/contents.js';
import { logName, runName } from '../blocks/manifest.js';
import { namesIn, placeOf, readWhole, type Disk, type ReadableFile } from '../disk.js';
import { mergeRecords, type WriteCursor } from '../merge.js';
import type { Entry, Write } from '../store.js';
import { Findings } from './findings.js';
import { salvageLog } from './log.js';
import { salvageManifest } from './manifest.js';
import { RunSalvager } from './runs.js';

const batchEntries = 1000;

export interface Wreck {
  /** Undefined where the manifest is lost. */
  readonly tables: string | undefined;
  /** In key order. They can be read once. */
  readonly entries: AsyncIterable<readonly Entry[]>;
  /** Complete once the entries have been read. */
  readonly findings: Findings;
}

function cursorOver(writes: Iterable<Write>): WriteCursor {
  const iterator = writes[Symbol.iterator]();
  const cursor = {
    key: '',
    record: undefined as Write['record'],
    next(): boolean {
      const { done, value } = iterator.next();
      if (!done) Object.assign(cursor, value);
      return !done;
    },
  };
  return cursor;
}

export function readWreck(disk: Disk): Wreck {
  if (!namesIn(disk).some(isStoreFile)) throw new CarrelError('input', `There is no store in ${disk.place} to salvage`);
  const findings = new Findings();
  const { runs, log, tables } = salvageManifest(disk, findings);
  const missing = (name: string): Write[] => {
    findings.losses.push({ place: `${placeOf(disk, name)}, which is missing` });
    return [];
  };

  async function* entries(): AsyncGenerator<Entry[]> {
    const files: ReadableFile[] = [];
    const layers: Iterable<Write>[] = [];
    try {
      if (log) {
        const name = logName(log.number);
        const bytes = readWhole(disk, name);
        layers.push(bytes ? salvageLog(bytes, log, placeOf(disk, name), findings) : missing(name));
      }
      for (const run of runs) {
        const name = runName(run.number);
        const file = disk.open(name);
        if (file) files.push(file);
        layers.push(file ? new RunSalvager(file, placeOf(disk, name), run, findings).writes() : missing(name));
      }
      const batch: Entry[] = [];
      for (const cursor = mergeRecords(layers.map(cursorOver)); cursor.next();) {
        if (batch.push({ key: cursor.key, record: cursor.record }) === batchEntries) yield batch.splice(0);
      }
      yield batch;
    } finally {
      for (const file of files) file.close();
    }
  }
  return { tables, entries: entries(), findings };
}
