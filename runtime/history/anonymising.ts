/**
 * Erases from the history a value that a record has lost for good.
 *
 * The value goes from every entry of that record, and from the other records in those entries. It may have come from a
 * record that one of them deleted, as a past loan's card comes from the loan, so the entries of such a record are
 * treated in the same way, back to when it was added. A change to a record that has the value as a key goes altogether.
 */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { readTogether } from '../storage/fetching.js';
import type { Overlay } from '../storage/overlay.js';
import type { Bytes } from '../values/bytes.js';
import type { Scalar } from '../values/constraints.js';
import { isList, valuesOf, type Row } from '../values/value.js';
import type { Watch } from '../watch.js';
import type { Synonyms } from './anonymous-fields.js';
import type { HistoryEntry, RecordChange } from './entry.js';
import { EntryFinder } from './finding.js';
import { listOfRecord } from './keys.js';
import { rewriteEntry } from './writing.js';

/** A record's field that has just been cleared, and what it held. */
export interface Clearing {
  readonly kind: RecordKind;
  readonly key: Bytes;
  readonly field: Field;
  readonly values: readonly Scalar[];
}

/** Each field, with the values that are to go from it and its synonyms. */
type Secrets = Map<Field, Set<Scalar>>;

interface Step {
  readonly entry: HistoryEntry;
  readonly change: RecordChange;
}

export class Anonymiser {
  private readonly finder: EntryFinder;
  /** Many records may lead to one large entry, so each is unpacked once. */
  private readonly read = new Map<number, { entry: HistoryEntry; changes: Map<Bytes, RecordChange> } | undefined>();
  private readonly secrets = new Map<HistoryEntry, Secrets>();

  constructor(
    schema: Schema,
    private readonly synonyms: Synonyms,
    private readonly overlay: Overlay,
    private readonly watch: Watch,
  ) {
    this.finder = new EntryFinder(schema, overlay);
  }

  /** Every trail is followed before anything is erased, since erasing one may break another. */
  erase(clearings: readonly Clearing[]): void {
    readTogether(clearings, (clearing) => this.trace(clearing));
    for (const [entry, secrets] of this.secrets) {
      const changes = entry.changes.flatMap((change) => this.without(secrets, change) ?? []);
      const isAltered = changes.length < entry.changes.length || changes.some((each, at) => each !== entry.changes[at]);
      if (isAltered) rewriteEntry(this.overlay, entry, { ...entry, changes, isPartlyForgotten: true });
    }
  }

  private trace({ kind, key, field, values }: Clearing): void {
    const own = [...this.stepsOf(kind, key)];
    const held = own.flatMap(({ change: { before, after } }) =>
      [before, after].flatMap((row) => valuesOf(row?.[field.slot])),
    );
    const secret: Secrets = new Map([[field, new Set([...values, ...held])]]);
    const trail = new Set(own.map(({ entry }) => entry));
    // The loop also visits the entries that it adds.
    for (const entry of trail) {
      for (const change of entry.changes) {
        if (change.after || this.without(secret, change) === change) continue;
        for (const step of this.stepsOf(change.kind, change.key, entry.number)) {
          trail.add(step.entry);
          // A record that an undo put back has an earlier life too.
          if (!step.change.before && !step.entry.undoes) break;
        }
      }
    }
    for (const entry of trail) {
      const secrets = this.secrets.get(entry) ?? new Map<Field, Set<Scalar>>();
      const known = secrets.get(field) ?? new Set<Scalar>();
      for (const value of secret.get(field) ?? []) known.add(value);
      this.secrets.set(entry, secrets.set(field, known));
    }
  }

  /** Newest first. */
  private *stepsOf(kind: RecordKind, key: Bytes, before?: number): Generator<Step> {
    const list = listOfRecord(kind, key);
    for (let numbers; (numbers = this.finder.numbersIn(list, before, 16)).length > 0; before = numbers.at(-1)) {
      for (const found of readTogether(numbers, (number) => this.entry(number))) {
        this.watch.tick();
        const change = found?.changes.get(key);
        if (found && change) yield { entry: found.entry, change };
      }
    }
  }

  private entry(number: number): { entry: HistoryEntry; changes: Map<Bytes, RecordChange> } | undefined {
    if (!this.read.has(number)) {
      const entry = this.finder.entry(number);
      this.read.set(number, entry && { entry, changes: new Map(entry.changes.map((each) => [each.key, each])) });
    }
    return this.read.get(number);
  }

  /** The same object if it holds none of them, and nothing if one is its key. */
  private without(secrets: Secrets, change: RecordChange): RecordChange | undefined {
    let { before, after } = change;
    for (const [field, values] of secrets) {
      for (const { slot, isKey } of this.synonyms.of(field, change.kind)) {
        if (isKey && values.has((after ?? before)?.[slot] as Scalar)) return undefined;
        before = rowWithout(before, slot, values);
        after = rowWithout(after, slot, values);
      }
    }
    return before === change.before && after === change.after ? change : { ...change, before, after };
  }
}

export function rowWithout(row: Row | undefined, slot: number, values: ReadonlySet<Scalar>): Row | undefined {
  const value = row?.[slot];
  if (!row || !valuesOf(value).some((one) => values.has(one))) return row;
  const left = isList(value) ? value.filter((one) => !values.has(one)) : [];
  return row.with(slot, left.length > 0 ? left : undefined);
}
