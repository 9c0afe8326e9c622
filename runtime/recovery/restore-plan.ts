/** Chooses the generation to restore, and finds how far the journal leads on from it. */
import { CarrelError } from '../errors.js';
import { generationAt, generationsIn, type Generation } from '../storage/backups/generations.js';
import { readJournal, type JournalFrame } from '../storage/backups/journal.js';
import { readCarriedFiles, type CarriedFile, type GenerationNote } from '../storage/backups/note.js';
import { toTheSecond, type Stamp } from '../storage/backups/stamp.js';
import type { Disk } from '../storage/disk.js';

export interface RestorePlan {
  readonly generation: Generation;
  /** The one to name if that is damaged. */
  readonly older?: Generation;
  /** The frames to lay over it, read afresh at each call. */
  frames(): Iterable<JournalFrame>;
  /** How many of them change a record. */
  readonly commits: number;
  /** The store's mark once they are replayed. */
  readonly mark: string | undefined;
  /** When the last of them was made, or else the generation. */
  readonly reaches: Stamp;
  /** The last change that was wanted and cannot be replayed, since something before it is missing. */
  readonly unreached?: Stamp;
  /** A time was asked for, and nothing shows that the backups go on until then. */
  readonly mayEndEarly: boolean;
  /** The latest that the frames have, if any has them. */
  readonly tables?: string;
  readonly files: readonly CarriedFile[];
  /** The names of carried files that are damaged. */
  readonly spoilt: readonly string[];
}

interface Wish {
  /** Milliseconds since 1970. Only what was done before then is wanted. */
  readonly until?: number;
  /** Where the journal is, if `from` proves to be one generation. */
  readonly parent?: Disk;
}

/** Each frame of the journal, and whether it follows on from the generation and the frames before it. */
function* framesAfter(folder: Disk, note: GenerationNote): Generator<[JournalFrame, follows: boolean]> {
  let { mark } = note;
  for (const frame of readJournal(folder, note.journalFile)) {
    const { from, to, isGap } = frame.label;
    const follows = from === mark && !isGap;
    if (follows) mark = to;
    yield [frame, follows];
  }
}

function planFrom(folder: Disk, generation: Generation, note: GenerationNote, until: number): RestorePlan {
  let { files, spoilt } = readCarriedFiles(generation.disk) as Pick<RestorePlan, 'files' | 'spoilt'>;
  let { mark } = note;
  let reaches: Stamp = note;
  let commits = 0;
  let unreached: Stamp | undefined;
  let tables: string | undefined;
  let mayEndEarly = Number.isFinite(until);
  for (const [{ label, entries }, follows] of framesAfter(folder, note)) {
    if (label.instant >= until) {
      if (label.from === mark) mayEndEarly = false;
      break;
    }
    // The journal lags behind the store, and a frame is sent again after a failure, so some come that are already in.
    if (follows || label.to === mark) unreached = undefined;
    else if (label.instant > note.instant && (entries.length > 0 || label.isGap)) unreached = label;
    if (!follows) continue;
    mark = label.to;
    tables = label.tables ?? tables;
    if (label.files && label.instant > note.instant) [files, spoilt] = [label.files, []];
    if (entries.length === 0) continue;
    commits++;
    reaches = label;
  }
  function* frames(): Generator<JournalFrame> {
    let left = commits;
    for (const [frame, follows] of framesAfter(folder, note)) {
      // A server may have added more since they were counted.
      if (left === 0) return;
      if (!follows || frame.entries.length === 0) continue;
      left--;
      yield frame;
    }
  }
  return { generation, frames, commits, mark, reaches, unreached, mayEndEarly, tables, files, spoilt };
}

function tooEarly({ disk }: Generation, note: GenerationNote): CarrelError {
  const taken = toTheSecond(note).replace('T', ' ');
  return new CarrelError(
    'input',
    `There is no backup from before that time. The earliest is ${disk.place}, taken at ${taken}`,
  );
}

/**
 * `from` is a backup folder or one generation, which is taken just as it is unless there is an `until`. Gives nothing
 * where the generation has no note, and so nothing can be laid over it.
 */
export function planRestore(from: Disk, { until, parent }: Wish = {}): RestorePlan | undefined {
  const generations = generationsIn(from);
  if (generations.length === 0) {
    const generation = generationAt(from, '');
    const { note } = generation;
    if (!note) return undefined;
    if (until !== undefined && note.instant >= until) throw tooEarly(generation, note);
    return planFrom(parent ?? from, generation, note, until ?? -Infinity);
  }

  const dated = generations.flatMap((generation) => (generation.note ? [{ generation, note: generation.note }] : []));
  if (dated.length === 0 || (until === undefined && !generations[0].note)) return undefined;
  let best: RestorePlan | undefined;
  for (const { generation, note } of dated.filter((each) => each.note.instant < (until ?? Infinity))) {
    const older = generations[generations.indexOf(generation) + 1];
    const plan = { ...planFrom(from, generation, note, until ?? Infinity), older };
    // Where the journal breaks off after one generation, it may yet lead further from the one before.
    if (best && plan.reaches.instant <= best.reaches.instant) break;
    best = plan;
    if (!plan.unreached) break;
  }
  if (best) return best;
  const { generation, note } = dated[dated.length - 1];
  throw tooEarly(generation, note);
}
