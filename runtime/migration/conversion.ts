/** Turns stored records into rows of the new layout, changing no value on the way. */
import type { RowSource, SourceRow } from '../loading/sources.js';
import { numberAfter } from '../records/counters.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { completeRow } from '../records/row-checks.js';
import type { Snapshot } from '../storage/store.js';
import type { Scalar } from '../values/constraints.js';
import { isNumeric } from '../tables/field-kinds.js';
import { misfitOf } from '../values/fit.js';
import { readValue } from '../values/read.js';
import { datePart, datetimeOf, timePart } from '../values/times.js';
import { Misfit, quoted, valuesOf, type Row, type Value } from '../values/value.js';
import { plainText } from '../values/write.js';
import { storedFields, successorOf } from './differences.js';

/** A stored field that stays, with the field that it becomes. */
interface Pair {
  readonly from: Field;
  readonly to: Field;
  /** It is a schedule's `until` or `return`, both before and after. */
  readonly endsBooking: boolean;
}

function isEndOfBooking({ file: { schedule } }: RecordKind, { number }: Field): boolean {
  return number === schedule?.until || number === schedule?.return;
}

function convertScalar({ from, to, endsBooking }: Pair, value: Scalar): Scalar | Misfit {
  if (from.type.kind === to.type.kind && from.type.places === to.type.places) return value;
  // A booking by the day includes its last day, and one by the minute leaves out its end.
  const daysToEnd = endsBooking ? 1 : 0;
  if (from.type.kind === 'date' && to.type.kind === 'datetime') return datetimeOf(Number(value) + daysToEnd, 0);
  const text = plainText(from.type, value);
  if (from.type.kind === 'datetime' && to.type.kind === 'date') {
    const minute = Number(value);
    return timePart(minute) === 0 ? datePart(minute) - daysToEnd : new Misfit(`${text} would lose its time of day`);
  }
  const converted = readValue({ type: { ...to.type, repeated: false } }, text) as Scalar | Misfit;
  if (converted instanceof Misfit || (isNumeric(from.type) && isNumeric(to.type))) return converted;
  // "007" is not the number 7: whoever wrote the zeros meant them. Zeros after the point, and ways to write yes or a time, are spelling.
  const after = plainText(to.type, converted);
  const bare = (number: string): string => (number.includes('.') ? number.replace(/\.?0*$/, '') : number);
  const isRespelt = to.type.kind === 'flag' || to.type.kind === 'time' || to.type.kind === 'datetime';
  const same = isRespelt || (isNumeric(to.type) ? bare(after) === bare(text) : after === text);
  return same ? converted : new Misfit(`${quoted(text)} would become ${after}`);
}

/** Once a key is `typed upper`, no request can name a record that has it in small letters. */
function outOfReach(from: Field, to: Field, value: Value): string | undefined {
  const isTypedUpper = ({ isKey, descriptor }: Field): boolean => isKey && descriptor.onInput.upper === true;
  if (!isTypedUpper(to) || isTypedUpper(from) || typeof value !== 'string' || value === value.toUpperCase())
    return undefined;
  return `${quoted(value)} is not in capitals, so with \`typed upper\` nobody could ask for it`;
}

function convertValue(pair: Pair, value: Value): Value | Misfit {
  const { from, to } = pair;
  const values = valuesOf(value).map((one) => convertScalar(pair, one));
  const failure = values.find((one) => one instanceof Misfit);
  if (failure) return failure;
  if (values.length > 1 && !to.type.repeated)
    return new Misfit(`it has ${values.length} values, and the field holds one`);
  const converted = (to.type.repeated && values.length > 0 ? values : values[0]) as Value;
  const reason = misfitOf(to, converted) ?? outOfReach(from, to, converted);
  return reason ? new Misfit(reason) : converted;
}

/** The records of one kind, as a source for a bulk load. A record's place is its position in key order. */
export class Conversion implements RowSource {
  readonly pairs: readonly Pair[];
  readonly dropped: readonly Field[];
  readonly defaulted: readonly Field[];
  /** For details: what their headers' keys become. */
  private readonly headers: Conversion | undefined;
  private readonly newAuto: Field | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    readonly stored: RecordKind,
    readonly kind: RecordKind,
    private readonly today: number,
  ) {
    const { own } = kind;
    this.pairs = stored.own.flatMap((from) => {
      const successor = successorOf(from.descriptor, storedFields(stored.file), storedFields(kind.file));
      const to = own.find(({ descriptor }) => descriptor === successor);
      return to ? [{ from, to, endsBooking: isEndOfBooking(stored, from) && isEndOfBooking(kind, to) }] : [];
    });
    this.dropped = stored.own.filter((field) => !this.pairs.some(({ from }) => from === field));
    const added = own.filter((field) => !this.pairs.some(({ to }) => to === field));
    // A value that was removed on purpose stays away, unless the field can no longer do without.
    this.defaulted = own.filter((field) => added.includes(field) || !field.mayBeAbsent);
    this.newAuto = added.find(({ descriptor }) => descriptor.auto);
    this.headers = stored.header && kind.header && new Conversion(snapshot, stored.header, kind.header, today);
  }

  describe(place: number): string {
    return `record ${place} in the old order`;
  }

  async *rows(): AsyncGenerator<SourceRow[]> {
    const convert = this.converter();
    const convertHeader = this.headers?.converter();
    let header: SourceRow | undefined;
    for await (const batch of this.snapshot.stream(this.stored.range)) {
      const rows: SourceRow[] = [];
      for (const { key, record } of batch) {
        if (this.stored.owns(key)) {
          const converted = convert(this.stored.unpack(key, record), header?.row);
          // The header's own fault says enough.
          if (!header?.faults?.length) rows.push(converted);
        } else if (this.headers && convertHeader) {
          header = convertHeader(this.headers.stored.unpack(key, record));
        }
      }
      yield rows;
    }
  }

  /** Whether the records get other fields, or other values in them. */
  get altersRecords(): boolean {
    const isAltered = ({ from, to }: Pair): boolean =>
      from.slot !== to.slot || JSON.stringify(from.type) !== JSON.stringify(to.type);
    const keepsEveryField = this.dropped.length === 0 && this.pairs.length === this.kind.own.length;
    return !keepsEveryField || this.pairs.some(isAltered) || this.headers?.altersRecords === true;
  }

  /** A record as it once was. A value that the new layout would not take is left out, and without a key there is no row. */
  pastRow(old: Row): Row | undefined {
    const row = this.kind.blank();
    for (const pair of [
      ...(this.headers?.pairs.filter(({ from, to }) => from.isKey && to.isKey) ?? []),
      ...this.pairs,
    ]) {
      const value = convertValue(pair, old[pair.from.slot]);
      if (!(value instanceof Misfit)) row[pair.to.slot] = value;
    }
    return this.kind.keys.every(({ slot }) => row[slot] !== undefined) ? row : undefined;
  }

  /** New `auto` numbers are given here, not by the load, so that details can be told their header's. */
  private converter(): (old: Row, header?: Row) => SourceRow {
    let place = 0;
    let lastNumber = 0;
    return (old, header) => {
      const row = this.kind.blank();
      const faults: { field: string; reason: string }[] = [];
      for (const { slot } of this.kind.header?.keys ?? []) row[slot] = header?.[slot];
      for (const pair of this.pairs) {
        const { from, to } = pair;
        const value = convertValue(pair, old[from.slot]);
        if (value instanceof Misfit) faults.push({ field: to.name, reason: value.reason });
        else row[to.slot] = value;
      }
      if (this.newAuto) {
        row[this.newAuto.slot] = lastNumber = numberAfter(this.newAuto, lastNumber);
        const reason = misfitOf(this.newAuto, lastNumber);
        if (reason) faults.push({ field: this.newAuto.name, reason });
      }
      completeRow(this.kind, row, this.today, this.defaulted);
      return { place: ++place, row, faults };
    };
  }
}
