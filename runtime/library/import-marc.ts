/** Gives MARC records, and their copies, the `auto` keys that they are stored under, since MARC has no place for those. */
import { streamRecords } from '../evaluation/stream.js';
import { inputError } from '../exchange/format.js';
import type { Input } from '../exchange/input.js';
import { carriedValues } from '../exchange/marc/carried.js';
import { MarcCopies } from '../exchange/marc/copies.js';
import { keptRecord, keptText } from '../exchange/marc/kept.js';
import { placesOf } from '../exchange/marc/mapping.js';
import { CopyMatcher, ownNumber } from '../exchange/marc/matching.js';
import { numberedCopies, type MarcRecord } from '../exchange/marc/record.js';
import type { ReadRecord } from '../exchange/read.js';
import { copyFinder, type CopyKind } from '../records/copies.js';
import { lastNumber, numberAfter } from '../records/counters.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { mapFetching } from '../storage/fetching.js';
import { fetching, type Snapshot } from '../storage/store.js';
import { misfit } from '../values/fit.js';
import type { Row } from '../values/value.js';
import { counted } from '../wording.js';

interface MatchingSetting {
  /** Set where stored records are replaced: what the user knows that choice as. */
  readonly replacing?: string;
  readonly stored: Snapshot;
  readonly schema: Schema;
}

/** One MARC record's copies. */
interface Family {
  /** Takes the faults. */
  readonly record: ReadRecord;
  /** Starts with the title's keys. */
  readonly title: Row;
  readonly copies: Row[];
}

function keptIn({ marcRecord }: RecordKind, row: Row): MarcRecord | undefined {
  const text = marcRecord && row[marcRecord.slot];
  return typeof text === 'string' ? keptRecord(text) : undefined;
}

function unplacedAutoKey(kind: RecordKind | undefined): Field | undefined {
  const auto = kind?.auto;
  return auto?.isKey && placesOf(auto).length === 0 ? auto : undefined;
}

/** Serves one pass over an input. */
export class MarcMatching {
  private readonly copies: MarcCopies | undefined;
  /** The records' own key, where they have to be matched to get it. */
  private readonly key: Field | undefined;
  /** The keys of the stored titles that have each number. */
  private keysByNumber: Map<string, number[]> | undefined;
  private storedTitles = 0;
  private known = 0;
  private fresh = 0;
  /** The place of the first record that has neither a key nor a number. */
  private numberless: number | undefined;

  constructor(
    private readonly kind: RecordKind,
    copies: CopyKind | undefined,
    private readonly input: Input,
    private readonly setting: MatchingSetting,
  ) {
    this.copies = copies && new MarcCopies(copies.kind, copies.link);
    this.key = this.copies?.kind === kind && this.copies.position ? undefined : unplacedAutoKey(kind);
  }

  /** Fills in the keys. */
  async match(batch: readonly ReadRecord[]): Promise<void> {
    const { key, copies, kind } = this;
    const sound = batch.filter(({ faults }) => !faults?.length);
    if (key && this.setting.replacing) this.keysByNumber ??= await this.storedNumbers(key);
    if (key) for (const record of sound) this.matchTitle(key, record);
    if (!copies?.position || !(this.setting.replacing || copies.kind === kind)) return;
    await this.matchCopies(copies, copies.position, this.familiesIn(sound));
  }

  /** Throws where a replacing import could store a record a second time. */
  async conclude(note: (message: string) => void): Promise<void> {
    const { key, input, fresh, copies } = this;
    const { replacing, stored } = this.setting;
    const copyKey = copies && !copies.position && copies.kind !== this.kind && unplacedAutoKey(copies.kind);
    if (replacing && copyKey) {
      const cause = `MARC has no place for ${copyKey.name}, so every copy would be added again as a new record`;
      throw inputError(input, undefined, `${cause}. Load the catalogue into a new store, without ${replacing}`);
    }
    if (!key || fresh === 0) return;
    if (!replacing) {
      const last = await fetching(() => lastNumber(stored, key));
      const cause = `there is no column for ${key.name}, so every row${this.known > 0 ? ' that lacks it' : ''}`;
      if (last > 0) note(`${input.name}: ${cause} is a new record, numbered after ${last}, even if its like is stored`);
      return;
    }
    if (this.storedTitles === 0) return;
    const advice = `If these titles are new, do without ${replacing}. If not, load the catalogue into a new store`;
    if (this.numberless !== undefined) {
      const lack = this.kind.marcRecord ? 'no number in 001 or 999 $c' : 'no kept record';
      const cause = `there is no ${key.name}, and ${lack} to match it by, so it would be added again as a new record`;
      throw inputError(input, `record ${this.numberless}`, `${cause}. ${advice}`);
    }
    if (this.known === 0) {
      const cause = 'no stored title has the number (999 $c or 001) of any of these records, so all would be added';
      throw inputError(input, undefined, `${cause}. ${advice}`);
    }
    note(`${input.name}: ${counted(fresh, 'record')} matched no stored title by 999 $c or 001, and will be new`);
  }

  private async storedNumbers(key: Field): Promise<Map<string, number[]>> {
    const keys = new Map<string, number[]>();
    for await (const batch of streamRecords(this.setting.stored, this.kind)) {
      this.storedTitles += batch.length;
      for (const { row } of batch) {
        const kept = keptIn(this.kind, row);
        // The 001 of a title that was entered in Carrel is its key, which another system's record may have by chance.
        const number = kept && !carriedValues(kept).has(key.name) && ownNumber(kept);
        if (number) keys.set(number, [...(keys.get(number)?.slice(0, 1) ?? []), row[key.slot] as number]);
      }
    }
    return keys;
  }

  private matchTitle(key: Field, record: ReadRecord): void {
    const { row, place } = record;
    if (row[key.slot] === undefined && this.keysByNumber) {
      const kept = keptIn(this.kind, row);
      const number = kept && ownNumber(kept);
      const keys = (number && this.keysByNumber.get(number)) || [];
      if (!number) this.numberless ??= place;
      if (keys.length > 1) {
        const reason = `${number} is the number of both ${keys.join(' and ')} in ${this.kind.name}. Delete one of them`;
        record.faults = [{ field: key.name, reason }];
      }
      row[key.slot] = keys[0];
    }
    if (row[key.slot] === undefined) this.fresh++;
    else this.known++;
  }

  private familiesIn(records: readonly ReadRecord[]): Family[] {
    if (this.copies?.kind !== this.kind) {
      return records.map((record) => ({ record, title: record.row, copies: record.copies ?? [] }));
    }
    const families = new Map<number, Family>();
    for (const record of records) {
      if (!families.has(record.place)) families.set(record.place, { record, title: record.row, copies: [] });
      families.get(record.place)?.copies.push(record.row);
    }
    return [...families.values()];
  }

  /** A title with no stored copies keeps their positions as keys. Otherwise a new copy gets a number that none has had. */
  private async matchCopies(copies: MarcCopies, position: Field, all: readonly Family[]): Promise<void> {
    const { stored, schema } = this.setting;
    const titles = schema.headers(copies.kind.file.number);
    const find = copyFinder(schema, titles, copies);
    const families = all.filter(({ title }) => titles.keys.every(({ slot }) => title[slot] !== undefined));
    const last = await fetching(() => lastNumber(stored, position));
    const found = await mapFetching(families, ({ title }) => [
      { before: find?.(stored, title) ?? [], header: stored.get(titles.keyOf(title)) },
    ]);
    const matcher = new CopyMatcher(copies);
    for (const [at, { record, title, copies: incoming }] of families.entries()) {
      const { before, header } = found[at];
      if (before.length === 0 || header === undefined) continue;
      let imported: Map<number, unknown> | undefined;
      const wasImported = (copy: Row): boolean => {
        if (!titles.marcRecord) return true;
        imported ??= numberedCopies(keptIn(titles, titles.unpack(titles.keyOf(title), header))?.fields ?? []);
        return imported.has(copy[position.slot] as number);
      };
      const keys = matcher
        .match(incoming, before, wasImported)
        .map((match) => match?.[position.slot] as number | undefined);
      // Copies that are only being filled in, from the record that gave the others, go back to their places.
      const isRefill =
        !this.setting.replacing && before.length === keys.filter((key, index) => key === index + 1).length;
      let latest = last;
      const numbers = keys.map(
        (key, index) => key ?? (isRefill ? index + 1 : (latest = numberAfter(position, latest))),
      );
      const reason = latest > last && misfit(position.descriptor, latest);
      if (reason) record.faults = [{ field: position.name, reason }];
      incoming.forEach((copy, index) => (copy[position.slot] = numbers[index]));
      if (copies.kind !== this.kind) this.noteNumbers(title, numbers);
    }
  }

  /** So that an export finds each copy's own field. */
  private noteNumbers(title: Row, numbers: readonly number[]): void {
    const { marcRecord } = this.kind;
    const kept = numbers.some((number, at) => number !== at + 1) && keptIn(this.kind, title);
    if (!kept || !marcRecord) return;
    for (const [place, field] of numberedCopies(kept.fields)) field.copyNumber = numbers[place - 1];
    title[marcRecord.slot] = keptText(kept);
  }
}
