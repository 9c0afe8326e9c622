/** Reads the candidates of a selection. */
import { CarrelError } from '../errors.js';
import type { Index } from '../records/indexes.js';
import { orderingPart, textKeyPart, textPartStart } from '../records/key-parts.js';
import { rangeUnder } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import { searchKey } from '../sorting/filing/filing.js';
import { withLaterMisses } from '../storage/fetching.js';
import type { KeyRange } from '../storage/store.js';
import type { Scalar } from '../values/constraints.js';
import type { Expression, Source } from '../tables/expressions.js';
import type { PathField, Plan } from '../tables/plans.js';
import { afterPrefix, type Bytes } from '../values/bytes.js';
import { valuesOf } from '../values/value.js';
import { compileFreeRanges } from './bookings.js';
import type { ExpressionCompiler } from './compiler.js';
import { type Compiled, type Frame, type FoundRecord, type Operand } from './frame.js';
import { compileOpenDays } from './open-days.js';
import { compileInterval } from './ranges.js';

/** Offers each candidate in turn, until `offer` returns true. */
export type CandidateReader = (frame: Frame, backwards: boolean, offer: (candidate: Operand) => boolean) => void;

/** The keys that one bound allows, after `prefix`. */
function boundRange(
  operator: string,
  { field, filing }: PathField,
): (prefix: Bytes, value: Scalar) => Partial<KeyRange> {
  if (operator === 'startsWith') {
    const sought = searchKey(filing ?? { rule: 'bytes' });
    return (prefix, value) => {
      const low = prefix + textPartStart + sought(value as string);
      return { low, high: afterPrefix(low) };
    };
  }
  const part = orderingPart(field.type, filing);
  return (prefix, value) => {
    const { low: at, high: after } = rangeUnder(prefix + part(value));
    return operator[0] === '>' ? { low: operator === '>' ? after : at } : { high: operator === '<' ? at : after };
  };
}

/** The range that a plan reads. Undefined where a condition is on an absent value, which nothing can meet. */
function compileRange(
  compiler: ExpressionCompiler,
  kind: RecordKind,
  plan: Plan,
  header: Expression | undefined,
): Compiled<Required<KeyRange> | undefined> {
  const { space } = indexOf(compiler, kind, plan) ?? kind;
  const headerOf = header && compiler.expression<FoundRecord | undefined>(header);
  const equal = plan.equal.map((expression, at) => {
    const { field, filing } = plan.fields[at];
    const isTextKey = !plan.index && field.type.kind === 'text';
    return {
      value: compiler.expression<Scalar | undefined>(expression),
      part: (isTextKey ? textKeyPart : orderingPart)(field.type, filing),
    };
  });
  // Each value of a list may meet a different bound, so only one bound can narrow the range.
  const usable = plan.fields[equal.length]?.field.type.repeated ? plan.bounds.slice(0, 1) : plan.bounds;
  const bounds = usable.map(({ operator, value }) => ({
    value: compiler.expression<Scalar | undefined>(value),
    range: boundRange(operator, plan.fields[equal.length]),
  }));
  return (frame) => {
    let prefix = headerOf ? headerOf(frame)?.key : space;
    if (prefix === undefined) return undefined;
    for (const { value, part } of equal) {
      const found = value(frame);
      if (found === undefined) return undefined;
      prefix += part(found);
    }
    if (bounds.length === 0) return rangeUnder(prefix);
    let { low, high } = rangeUnder(prefix);
    for (const { value, range } of bounds) {
      const found = value(frame);
      if (found === undefined) return undefined;
      const allowed = range(prefix, found);
      if (allowed.low !== undefined && allowed.low > low) low = allowed.low;
      if (allowed.high !== undefined && allowed.high < high) high = allowed.high;
    }
    return low < high ? { low, high } : undefined;
  };
}

function indexOf(compiler: ExpressionCompiler, kind: RecordKind, plan: Plan): Index | undefined {
  return compiler.schema.indexesOn(kind).find(({ table }) => table === plan.index);
}

/** Counts the records in a plan's range without reading them. None may be in the range twice. */
export function keyCounter(
  compiler: ExpressionCompiler,
  kind: RecordKind,
  plan: Plan,
  header?: Expression,
): Compiled<number> {
  const rangeOf = compileRange(compiler, kind, plan, header);
  return (frame) => {
    const range = rangeOf(frame);
    if (!range) return 0;
    const { view, watch } = frame.records;
    let count = 0;
    for (const cursor = view.scan(range); cursor.next(); watch.tick()) if (plan.index || kind.owns(cursor.key)) count++;
    return count;
  };
}

export function recordReader(
  compiler: ExpressionCompiler,
  kind: RecordKind,
  plan: Plan,
  header?: Expression,
): CandidateReader {
  const index = indexOf(compiler, kind, plan);
  const rangeOf = compileRange(compiler, kind, plan, header);
  return (frame, backwards, offer) => {
    const range = rangeOf(frame);
    if (!range) return;
    const cursor = frame.records.view.scan(range, backwards);
    const seen = index?.fields[0].field.type.repeated ? new Set<Bytes>() : undefined;
    const { watch } = frame.records;
    const round = (): boolean => {
      watch.tick();
      if (!index)
        return kind.owns(cursor.key) && offer({ key: cursor.key, row: kind.unpack(cursor.key, cursor.record) });
      const key = index.recordKey(cursor.key);
      if (seen?.has(key)) return false;
      seen?.add(key);
      const foundRecord = frame.records.find(kind, key);
      if (foundRecord) return offer(foundRecord);
      throw new CarrelError(
        'damaged',
        `The index ${index.table.name} names ${kind.describe(kind.keysFrom(key))}, which is not stored`,
      );
    };
    for (let done = 0; cursor.next(); done++) {
      try {
        if (round()) return;
      } catch (error) {
        throw withLaterMisses(error, done, () => cursor.next(), round);
      }
    }
  };
}

type ListSource = Source & { kind: 'values' | 'range' | 'openDays' | 'free' };

export function listReader(compiler: ExpressionCompiler, source: ListSource): CandidateReader {
  const list = compileList(compiler, source);
  return (frame, backwards, offer) => {
    const candidates = backwards ? list(frame).toReversed() : list(frame);
    let at = -1;
    const advance = (): boolean => ++at < candidates.length;
    const round = (): boolean => {
      frame.records.watch.tick();
      return offer(candidates[at]);
    };
    try {
      while (advance()) if (round()) return;
    } catch (error) {
      throw withLaterMisses(error, at, advance, round);
    }
  };
}

function compileList(compiler: ExpressionCompiler, source: ListSource): Compiled<readonly Operand[]> {
  switch (source.kind) {
    case 'values':
      return compileValues(compiler, source.list);
    case 'range':
      return compileInterval(compiler, source);
    case 'openDays':
      return compileOpenDays(compiler, source);
    case 'free':
      return compileFreeRanges(compiler, source);
  }
}

function compileValues(compiler: ExpressionCompiler, list: Expression): Compiled<readonly Operand[]> {
  const value = compiler.expression(list);
  return (frame) => valuesOf(value(frame));
}
