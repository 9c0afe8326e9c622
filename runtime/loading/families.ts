/** Settles what a load does to one header and its details, by the same rules as a transaction. */
import type { Booking } from '../booking/allocation.js';
import type { Schedule } from '../booking/schedule.js';
import { withdrawCopies } from '../booking/withdrawal.js';
import type { Field } from '../records/field.js';
import { numberPart, PartReader } from '../records/key-parts.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Reference } from '../records/references.js';
import { wordChanges, type WordChanges } from '../search/updates.js';
import type { Entry, View, Write } from '../storage/store.js';
import type { Rules } from '../transactions/rules.js';
import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';
import { carriedEntry } from './entries.js';
import { replacement } from './replacement.js';

/**
 * What the first sort carries under a key: a row to store, word that some row names that key, or a stored record.
 *
 *   "r" origin packed-record
 *   "n" origin which-reference
 *   "m" packed-record            stored, and to be deleted unless a row has its key
 *   "b" packed-record            stored, and stays unless a row replaces it
 */
export const carried = {
  row: (origin: number, record: Bytes): Bytes => `r${numberPart(origin)}${record}`,
  need: (origin: number, reference: number): Bytes => `n${numberPart(origin)}${numberPart(reference)}`,
  mirrored: (record: Bytes): Bytes => `m${record}`,
  bystander: (record: Bytes): Bytes => `b${record}`,
  isStored: (carrying: Bytes): boolean => carrying[0] === 'm' || carrying[0] === 'b',
};

interface Incoming {
  readonly key: Bytes;
  readonly record: Bytes;
  readonly origin: number;
  readonly stored: Bytes | undefined;
}

export interface LoadSetting {
  readonly headers: Rules;
  readonly details: Rules | undefined;
  readonly references: readonly Reference[];
  /** What is stored already. */
  readonly view: View;
  readonly replace: boolean;
  readonly howToReplace?: string;
  /** A datetime. */
  readonly now: number;
  /** The fields that this row leaves as they are stored. */
  keptBy(origin: number, kind: RecordKind): readonly Field[];
  /** Whether this row may be stored already, just as it is. */
  mayBeStored(origin: number): boolean;
  /** `line 7`, for a message about another row. */
  placeOf(origin: number): string;
}

interface Settlement {
  /** Records, in key order. */
  readonly records: Write[];
  /** Index entries and sheets of the booking chart, as the second sort carries them. */
  readonly entries: Entry[];
  /** What the header does to the file's word index. */
  words?: WordChanges;
  /** A `late` fault is in a row that has already had its effect. */
  readonly faults: { origin: number; field?: string; reason: string; late?: boolean }[];
}

/** Reads the store and has no effect, so it can be run again after a fetch. `family` is in key order. */
export function settleFamily(setting: LoadSetting, family: readonly Entry[]): Settlement {
  const { headers, details, view } = setting;
  const settlement: Settlement = { records: [], entries: [], faults: [] };
  const headerKey = details ? family[0].key.slice(0, headers.kind.headerKeyLength(family[0].key)) : family[0].key;
  let incoming = admit(setting, family, headerKey, settlement);
  const header = incoming[0]?.key === headerKey ? incoming[0] : undefined;
  const headerRecord = header?.record ?? view.get(headerKey);

  if (headerRecord === undefined) {
    const missing = `there is no ${headers.kind.describe(headers.kind.keysFrom(headerKey))}`;
    for (const { origin } of incoming)
      settlement.faults.push({ origin, field: headers.kind.keys[0].name, reason: missing });
    for (const { record } of family.filter((entry) => entry.record[0] === 'n')) {
      const reader = new PartReader(record, 1);
      const origin = reader.number();
      settlement.faults.push({
        origin,
        field: setting.references[reader.number()].field.name,
        reason: missing,
        late: true,
      });
    }
    return settlement;
  }
  const leaving = leavingIn(family);
  const altersBookings = incoming.length > (header ? 1 : 0) || header?.stored !== undefined || leaving.size > 0;
  if (headers.schedule && altersBookings) {
    incoming = book(
      setting,
      headers.schedule,
      { key: headerKey, row: headers.kind.unpack(headerKey, headerRecord) },
      incoming,
      leaving,
      settlement,
    );
  }
  for (const row of incoming) write(row.key === headerKey ? headers : (details as Rules), row, settlement);
  for (const [key, stored] of leaving) erase(key === headerKey ? headers : (details as Rules), key, stored, settlement);
  if (leaving.size > 0) settlement.records.sort((a, b) => (a.key < b.key ? -1 : 1));
  return settlement;
}

const noneLeaving: ReadonlyMap<Bytes, Bytes> = new Map();

/** The mirrored records that no row has the key of, by their keys. */
function leavingIn(family: readonly Entry[]): ReadonlyMap<Bytes, Bytes> {
  if (!family.some(({ record }) => record[0] === 'm')) return noneLeaving;
  const leaving = new Map<Bytes, Bytes>();
  for (const { key, record } of family) if (record[0] === 'm') leaving.set(key, record.slice(1));
  for (const { key, record } of family) if (record[0] === 'r') leaving.delete(key);
  return leaving;
}

function erase(rules: Rules, key: Bytes, stored: Bytes, settlement: Settlement): void {
  const row = rules.kind.unpack(key, stored);
  settlement.records.push({ key, record: undefined });
  for (const entry of rules.entryKeys(key, row)) settlement.entries.push({ key: entry, record: '' });
  if (rules.words) settlement.words = wordChanges(rules.words, key, row, undefined);
}

/** The rows whose keys are their own. */
function admit(setting: LoadSetting, family: readonly Entry[], headerKey: Bytes, { faults }: Settlement): Incoming[] {
  const incoming: Incoming[] = [];
  for (const { key, record } of family) {
    if (record[0] !== 'r') continue;
    const reader = new PartReader(record, 1);
    const origin = reader.number();
    const twin = incoming.at(-1)?.key === key ? incoming.at(-1) : undefined;
    const stored = setting.view.get(key);
    const rules = key === headerKey ? setting.headers : (setting.details as Rules);
    const { kind } = rules;
    const given = record.slice(reader.at);
    if (!twin && (stored === undefined || setting.replace || (stored === given && setting.mayBeStored(origin)))) {
      const whole = stored === undefined ? given : replacement(rules, key, stored, given, setting.keptBy(origin, kind));
      if (typeof whole === 'string') incoming.push({ key, origin, stored, record: whole });
      else faults.push({ origin, ...whole });
      continue;
    }
    const again = twin?.origin === origin ? 'is there twice' : twin && `is also at ${setting.placeOf(twin.origin)}`;
    const why = again ?? `is already stored${setting.howToReplace ?? ''}`;
    faults.push({ origin, field: kind.keys.at(-1)?.name, reason: `${kind.describe(kind.keysFrom(key))} ${why}` });
  }
  return incoming;
}

/** Drops the bookings that cannot stand, and adds the stored ones that must move to another copy. */
function book(
  { view, now }: LoadSetting,
  schedule: Schedule,
  header: { key: Bytes; row: Row },
  incoming: Incoming[],
  leaving: ReadonlyMap<Bytes, Bytes>,
  { faults, entries }: Settlement,
): Incoming[] {
  const { details, roles } = schedule;
  const copies = schedule.copiesOf(header.row);
  const kept = new Map(incoming.map((row) => [row.key, row]));
  const before = schedule.bookings(view, header.key);
  const standing = new Map(
    before.flatMap((each) => (kept.has(each.key) || leaving.has(each.key) ? [] : [[each.key, each]])),
  );

  const replacing = kept.get(header.key);
  if (replacing) {
    const { moves, inTheWay } = withdrawCopies(schedule, [...standing.values()], copies, now);
    if (inTheWay.length > 0) {
      faults.push({
        origin: replacing.origin,
        field: roles.copies.name,
        reason: schedule.withdrawalFault(copies, inTheWay),
        late: true,
      });
      return incoming;
    }
    for (const moved of moves) {
      const stored = view.get(moved.key) as Bytes;
      const record = details.pack(details.unpack(moved.key, stored).with(roles.copy.slot, moved.copy));
      kept.set(moved.key, { key: moved.key, record, stored, origin: replacing.origin });
      standing.set(moved.key, moved);
    }
  }

  const byCopy = new Map<number, Booking[]>();
  const sharing = ({ copy }: Booking): Booking[] => byCopy.get(copy) ?? (byCopy.set(copy, []).get(copy) as Booking[]);
  for (const booking of standing.values()) sharing(booking).push(booking);
  // Of two rows that clash, the later in the input is the bad one.
  for (const { key, record, origin, stored } of incoming
    .filter((row) => row !== replacing)
    .sort((a, b) => a.origin - b.origin)) {
    const booking = schedule.bookingOf(key, details.unpack(key, record));
    const fault = schedule.fault(booking, sharing(booking), copies, now);
    if (!fault) {
      sharing(booking).push(booking);
      continue;
    }
    // The booking that it was to replace stays after all, and later rows were not checked against that.
    faults.push({ origin, field: fault.field.name, reason: fault.reason, late: stored !== undefined });
    kept.delete(key);
  }
  const chart = schedule.chartOf(header.key);
  const had = chart.sheetsFor(before);
  const wanted = chart.sheetsFor([...byCopy.values()].flat());
  for (const key of had.keys()) if (!wanted.has(key)) entries.push({ key, record: '' });
  for (const [key, record] of wanted) if (record !== had.get(key)) entries.push({ key, record });
  return [...kept.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

function write(rules: Rules, { key, record, origin, stored }: Incoming, settlement: Settlement): void {
  const { records, entries } = settlement;
  records.push({ key, record });
  if (rules.indexes.length === 0 && !rules.words) return;
  const row = rules.kind.unpack(key, record);
  const before = stored === undefined ? undefined : rules.kind.unpack(key, stored);
  if (rules.words && record !== stored) settlement.words = wordChanges(rules.words, key, before, row);
  const wanted = rules.entryKeys(key, row);
  const had = before ? rules.entryKeys(key, before) : [];
  for (const entry of had) if (!wanted.includes(entry)) entries.push({ key: entry, record: '' });
  for (const entry of wanted) if (!had.includes(entry)) entries.push({ key: entry, record: carriedEntry(origin) });
}
