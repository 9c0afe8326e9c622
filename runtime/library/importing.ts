/** Imports users' files: all of them, or nothing. */
import { CarrelError } from '../errors.js';
import { inputError } from '../exchange/format.js';
import type { Input } from '../exchange/input.js';
import { readRecords, type ReadOptions, type RecordSource } from '../exchange/read.js';
import { withEntry } from '../history/loads.js';
import { bulkLoad, discard, type RowSource } from '../loading/bulk-load.js';
import type { RowFault } from '../loading/faults.js';
import type { Deletions } from '../loading/mirroring.js';
import { lastNumber } from '../records/counters.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { counted } from '../wording.js';
import { fetching, type View } from '../storage/store.js';
import { readClock, timeOn } from './clock.js';
import type { OpenLibrary } from './open-library.js';

export interface Import {
  readonly kind: RecordKind;
  readonly input: Input;
  readonly options?: ReadOptions;
}

export interface Imported {
  /** One for each input, in order. */
  readonly inputs: readonly {
    readonly stored: number;
    readonly skipped: number;
    /** The stored records that a mirroring import found no row for. */
    readonly deleted: number;
    /** The fields that the input has no place for. */
    readonly lacking: readonly Field[];
    /** The skipped rows as the input had them. */
    rejects(): AsyncIterable<string | Uint8Array>;
    readonly rejectsExtension: string;
  }[];
  /** Why rows were skipped: a line for each fault, up to a thousand. */
  readonly faults: readonly string[];
}

export interface ImportChoices {
  readonly replace?: boolean;
  readonly skipBad?: boolean;
  /** Replaces, and also deletes the stored records that the inputs lack. If those are more than `most`, nothing is done. */
  readonly mirror?: { readonly most: number };
  /** What the user knows `replace` and `skipBad` as, for messages. By default, the command's flags. */
  readonly called?: { readonly replace: string; readonly skipBad: string };
  readonly signal?: AbortSignal;
  /** Everything is checked, and nothing is stored. Requests do not wait for it. */
  readonly dryRun?: boolean;
  /** For the history. By default, the `who` that the library was opened with. */
  readonly who?: string;
}

const flags = { replace: '--replace', skipBad: '--skip-bad' };

const faultsListed = 100;

/** The kind of record that a file in a folder of inputs is named after: `Items.csv`, `Items.Loan.jsonl`. */
export function kindOfInput(schema: Schema, fileName: string): RecordKind | undefined {
  const stem = fileName.replace(/\.[^.]*$/, '').normalize('NFC');
  return (
    schema.kinds.find(({ name }) => name === stem) ??
    schema.kinds.find(({ name }) => name.toLowerCase() === stem.toLowerCase())
  );
}

async function* until<T>(signal: AbortSignal | undefined, batches: AsyncIterable<T>): AsyncIterable<T> {
  for await (const batch of batches) {
    signal?.throwIfAborted();
    yield batch;
  }
}

class ImportSource implements RowSource {
  readonly kind: RecordKind;
  /** The latest reading of the input. */
  reading!: RecordSource;
  private readonly noted = new Set<string>();

  constructor(
    private readonly what: Import,
    private readonly choices: ImportChoices,
    private readonly stored: View,
  ) {
    this.kind = what.kind;
  }

  async *rows(): RecordSource['batches'] {
    const { kind, input, options } = this.what;
    const note = (message: string): void => {
      if (!this.noted.has(message)) options?.note?.(message);
      this.noted.add(message);
    };
    this.reading = readRecords(kind, input, { ...options, note });
    yield* until(this.choices.signal, this.reading.batches);
    await this.checkNumbered(note);
  }

  /** Rows without their `auto` key cannot be told from records that are stored already. */
  private async checkNumbered(note: (message: string) => void): Promise<void> {
    const key = this.lacking().find(({ isKey, descriptor }) => isKey && descriptor.auto);
    if (!key) return;
    const { input } = this.what;
    const { replace, called = flags } = this.choices;
    const cause = `there is no column for ${key.name}, so every row`;
    if (replace) {
      const advice = `Start from an export, which has it, or do without ${called.replace}`;
      throw inputError(input, undefined, `${cause} would be added again as a new record. ${advice}`);
    }
    const last = await fetching(() => lastNumber(this.stored, key));
    if (last > 0) note(`${input.name}: ${cause} is a new record, numbered after ${last}, even if its like is stored`);
  }

  lacking(): Field[] {
    return this.reading.lacking();
  }

  describe(place: number): string {
    return `${this.reading.unit} ${place}`;
  }

  word({ place, field, reason }: RowFault): string {
    return `${this.what.input.name}, ${this.describe(place)}${field ? `, ${field}` : ''}: ${reason}`;
  }
}

/** A wrong or cut-off input looks just like a wish to delete, so the user must have said how many records may go. */
function checkDeletions(deletions: ReadonlyMap<RecordKind, Deletions>, most: number): void {
  const losing = [...deletions].filter(([, { deleted }]) => deleted > 0);
  const total = losing.reduce((sum, [, { deleted }]) => sum + deleted, 0);
  if (total <= most) return;
  const lines = losing.map(([kind, { before, deleted, examples }]) => {
    const share = deleted === before ? 'ALL' : `${deleted.toLocaleString('en-US')} of`;
    const more = deleted > examples.length ? ', and more' : '';
    return `${kind.name}: the input lacks ${share} the ${counted(before, 'stored record')}: ${examples.join(', ')}${more}`;
  });
  const verdict = `Nothing was stored or deleted. If this is the right input, use --max-deleted ${total} to delete them.`;
  throw new CarrelError('input', `${lines.join('\n')}\n${verdict}`);
}

export async function importInputs(
  library: OpenLibrary,
  imports: readonly Import[],
  choices: ImportChoices = {},
): Promise<Imported> {
  const { mirror, skipBad = false, signal } = choices;
  const replace = mirror !== undefined || choices.replace === true;
  const called = choices.called ?? (mirror ? { ...flags, replace: '--mirror' } : flags);
  if (mirror && skipBad) {
    const cause = 'the record of a row that was skipped would be deleted';
    throw new CarrelError('input', `${called.replace} cannot be used with ${called.skipBad}: ${cause}`);
  }
  const deleted = new Map<RecordKind, number>();
  const { schema, store, settings } = library;
  const { recorder } = library.executor;
  const { sources, stored, rows, faults } = await library[choices.dryRun ? 'reading' : 'writing'](async (basis) => {
    const sources = imports.map((each) => new ImportSource(each, { replace, called, signal }, basis));
    const outcome = await bulkLoad({
      schema,
      sources,
      existing: basis,
      counters: basis,
      replace,
      howToReplace: `; ${called.replace} would overwrite it`,
      skipBad,
      mirror: mirror && {
        stored: basis,
        approve(deletions) {
          checkDeletions(deletions, mirror.most);
          for (const [kind, each] of deletions) deleted.set(kind, each.deleted);
        },
      },
      now: readClock(settings).now,
      budget: settings,
      store: (writes, rows) => {
        if (choices.dryRun) return discard(writes);
        const note = imports.map(({ input }) => input.name).join(', ');
        const summary = imports.map(({ kind }, at) => ({ kind, records: rows[at] }));
        const occasion = { time: timeOn(settings), who: choices.who ?? settings.who, run: 'import' };
        const recorded = recorder ? withEntry(recorder, basis, writes, { occasion, note, summary }) : writes;
        return store.load(basis, until(signal, recorded));
      },
    });
    return { sources, ...outcome };
  });
  const listed = faults.list();
  const lines = listed.map((fault) => sources[fault.source].word(fault));
  if (!stored) {
    const more = lines.length > faultsListed ? '\n…and more' : '';
    const advice = mirror ? 'Put that right.' : `Put that right, or use ${called.skipBad} to store the rest.`;
    const verdict = `${counted(faults.rows, 'bad row')}, so nothing was stored. ${advice}`;
    throw new CarrelError('input', `${lines.slice(0, faultsListed).join('\n')}${more}\n${verdict}`);
  }
  const closesDays = imports.some(({ kind }) => library.executor.rules.get(kind)?.closures.length);
  const affected = closesDays && !choices.dryRun ? await library.closedBookings() : undefined;
  if (affected) settings.warn?.(affected);
  const inputs = sources.map(({ kind, reading }, at) => {
    const isFirstOfKind = sources.findIndex((source) => source.kind === kind) === at;
    const bad = faults.placesIn(at);
    return {
      stored: rows[at] - bad.size,
      skipped: bad.size,
      deleted: isFirstOfKind ? (deleted.get(kind) ?? 0) : 0,
      lacking: reading.lacking(),
      rejects: () => reading.rejects(bad),
      rejectsExtension: reading.rejectsExtension,
    };
  });
  return { inputs, faults: lines };
}
