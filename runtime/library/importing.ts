/** Imports users' files: all of them, or nothing. */
import { CarrelError } from '../errors.js';
import { withEntry } from '../history/loads.js';
import { bulkLoad, discard } from '../loading/bulk-load.js';
import type { Deletions } from '../loading/mirroring.js';
import { copyKindsOf } from '../records/copies.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { counted } from '../wording.js';
import { readClock, timeOn } from './clock.js';
import { ImportSource, until, type Import } from './import-source.js';
import type { OpenLibrary } from './open-library.js';

export type { Import };

export interface Imported {
  /** One for each input, in order. */
  readonly inputs: readonly {
    readonly stored: number;
    readonly skipped: number;
    /** The stored records that a mirroring import found no row for. */
    readonly deleted: number;
    /** Set where the input's records came with their copies. */
    readonly copies?: { readonly kind: RecordKind; readonly stored: number; readonly deleted: number };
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
  /** The only files that may be given the copies that come with an input's records. By default, any. */
  readonly permittedFiles?: readonly string[];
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
  const { sources, stored, counts, faults } = await library[choices.dryRun ? 'reading' : 'writing'](async (basis) => {
    const sources = imports.map((each) => {
      // Copies that have an input of their own are taken from that alone.
      const copyKinds = copyKindsOf(schema, each.kind)
        .filter(({ kind }) => !imports.some((one) => one.kind === kind))
        .filter(({ kind }) => choices.permittedFiles?.includes(kind.name) ?? true);
      const replacing = replace ? called.replace : undefined;
      return new ImportSource(each, { copyKinds, replacing, signal, skipsBad: skipBad, stored: basis, schema });
    });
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
      store: (writes, counts) => {
        if (choices.dryRun) return discard(writes);
        const note = imports.map(({ input }) => input.name).join(', ');
        const summary = sources.flatMap(({ kind, copies }, at) => [
          { kind, records: counts[at].records },
          ...(copies ? [{ kind: copies.kind, records: counts[at].copies }] : []),
        ]);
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
  const inputs = sources.map(({ kind, copies, reading }, at) => {
    const isFirstOfKind = sources.findIndex((source) => source.kind === kind) === at;
    const deletedOf = (own: RecordKind): number => (isFirstOfKind ? (deleted.get(own) ?? 0) : 0);
    const bad = faults.placesIn(at);
    return {
      stored: counts[at].records,
      skipped: bad.size,
      deleted: deletedOf(kind),
      copies: copies && { kind: copies.kind, stored: counts[at].copies, deleted: deletedOf(copies.kind) },
      lacking: reading.lacking(),
      rejects: () => reading.rejects(bad),
      rejectsExtension: reading.rejectsExtension,
    };
  });
  return { inputs, faults: lines };
}
