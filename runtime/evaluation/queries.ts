/** Runs a selection: reads candidates as planned, tests them, puts them in order and stops at the limit. */
import type { RecordKind } from '../records/record-kind.js';
import type { Scalar } from '../values/constraints.js';
import type { Expression, Query, Source } from '../tables/expressions.js';
import { planFor, type Plan } from '../tables/plans.js';
import type { Bytes } from '../values/bytes.js';
import { isList } from '../values/value.js';
import type { ExpressionCompiler } from './compiler.js';
import type { Compiled, Frame, FoundRecord, Operand } from './frame.js';
import { matchReader } from './matches.js';
import { compileSortKeys, type Filed } from './sort-keys.js';
import { keyCounter, listReader, recordReader, type CandidateReader } from './sources.js';
import { untestedBy } from './untested.js';

export interface Lookup {
  readonly slot: number;
  readonly value: Expression;
}

/** Called with the candidate, and its look-ups, in their slots. It must not write to the store. */
export type Visit = (filedUnder: Scalar | undefined) => void;

/** `fromLast` visits in exactly the opposite order. */
export type Selection = (frame: Frame, visit: Visit, fromLast?: boolean) => void;

interface Waiting extends Filed {
  readonly candidate: Operand;
  /** The sort key, and then the record's key to settle ties. */
  readonly place: Bytes;
}

/** Puts a candidate in its slot and works out its look-ups. */
export function compileBinding(
  compiler: ExpressionCompiler,
  slot: number,
  lookups: readonly Lookup[],
): (frame: Frame, candidate: Operand) => void {
  const values = lookups.map((lookup) => ({ slot: lookup.slot, value: compiler.expression<Operand>(lookup.value) }));
  return (frame, candidate) => {
    frame.slots[slot] = candidate;
    for (const lookup of values) frame.slots[lookup.slot] = lookup.value(frame);
  };
}

export function compileQuery(compiler: ExpressionCompiler, query: Query, lookups: readonly Lookup[]): Selection {
  const { source } = query;
  if (source.kind === 'values' || source.kind === 'range' || source.kind === 'openDays' || source.kind === 'free') {
    const order = { orderedKeys: 0, inOrder: query.order.length === 0 };
    return selecting(compiler, query, lookups, listReader(compiler, source), order);
  }
  if (source.kind === 'matching') {
    const order = { orderedKeys: 0, inOrder: query.order.length === 0 };
    return selecting(compiler, query, lookups, matchReader(compiler, source), order);
  }
  const { kind, header, varying, plan } = planned(compiler, query, source, lookups);
  const following = (plan: Plan): Selection => {
    const where = untestedBy(plan, query, varying);
    return selecting(compiler, { ...query, where }, lookups, recordReader(compiler, kind, plan, header), plan);
  };
  const select = following(plan);
  const meetsList = compileListTest(compiler, plan);
  let unplanned: Selection | undefined;
  return (frame, visit, fromLast) => {
    if (!meetsList(frame)) return select(frame, visit, fromLast);
    unplanned ??= following(planFor(kind.file, { ...query, where: undefined }, varying));
    unplanned(frame, visit, fromLast);
  };
}

/** How many a selection visits. Where the range that is read settles the whole `where`, its keys are only counted. */
export function compileCount(compiler: ExpressionCompiler, query: Query): Compiled<number> {
  const select = compileQuery(compiler, query, []);
  const countVisits: Compiled<number> = (frame) => {
    let count = 0;
    select(frame, () => count++);
    return count;
  };
  const { source } = query;
  if ((source.kind !== 'file' && source.kind !== 'details') || query.limit || query.order.length > 0)
    return countVisits;
  const { kind, header, varying, plan } = planned(compiler, query, source, []);
  if (untestedBy(plan, query, varying)) return countVisits;
  const countKeys = keyCounter(compiler, kind, plan, header);
  const meetsList = compileListTest(compiler, plan);
  return (frame) => (meetsList(frame) ? countVisits(frame) : countKeys(frame));
}

function planned(
  compiler: ExpressionCompiler,
  query: Query,
  source: Source & { kind: 'file' | 'details' },
  lookups: readonly Lookup[],
): { kind: RecordKind; header: Expression | undefined; varying: number[]; plan: Plan } {
  const kind = compiler.schema.kind(source.kind === 'file' ? source : { file: source.file, detail: true });
  const varying = [query.slot, ...lookups.map(({ slot }) => slot)];
  const header = source.kind === 'details' ? source.header : undefined;
  return { kind, header, varying, plan: planFor(kind.file, query, varying) };
}

/** A field compared with a list may equal any of its values, which no single range holds. */
function compileListTest(compiler: ExpressionCompiler, { equal, bounds }: Plan): Compiled<boolean> {
  const isOneValue = (value: Expression): boolean =>
    value.op === 'field' && !compiler.schema.field(value.file, value.field).type.repeated;
  const compared = [...equal, ...bounds.map(({ value }) => value)]
    .filter((value) => !isOneValue(value))
    .map((value) => compiler.expression(value));
  return (frame) => compared.some((value) => isList(value(frame)));
}

function selecting(
  compiler: ExpressionCompiler,
  query: Query,
  lookups: readonly Lookup[],
  read: CandidateReader,
  { orderedKeys, inOrder }: Pick<Plan, 'orderedKeys' | 'inOrder'>,
): Selection {
  const bind = compileBinding(compiler, query.slot, lookups);
  const where = query.where && compiler.expression(query.where);
  const limit = query.limit && compiler.expression<number | undefined>(query.limit);
  const firstKey = query.order.length > 0 ? compiler.expression<Scalar | undefined>(query.order[0].value) : undefined;
  const placesOf = compileSortKeys(compiler, query.order);
  // Only records that the path leaves tied need sorting among themselves. With no ordered keys, that is all of them.
  const tieOf = compileSortKeys(compiler, query.order.slice(0, orderedKeys));
  const descending = orderedKeys > 0 && query.order[0].descending === true;

  return (frame, visit, fromLast = false) => {
    let wanted = limit?.(frame) ?? Infinity;
    if (wanted <= 0) return;
    const accepts = (candidate: Operand): boolean => (bind(frame, candidate), !where || where(frame) === true);
    const visited = (filedUnder: Scalar | undefined): boolean => (visit(filedUnder), --wanted <= 0);
    if (inOrder) return read(frame, fromLast, (candidate) => accepts(candidate) && visited(firstKey?.(frame)));

    let waiting: Waiting[] = [];
    let tie: Bytes | undefined;
    const flush = (): boolean => {
      const sorted = waiting.sort((a, b) => (a.place < b.place ? -1 : a.place > b.place ? 1 : 0));
      waiting = [];
      return (fromLast ? sorted.reverse() : sorted).some((each) => {
        frame.records.watch.tick();
        bind(frame, each.candidate);
        return visited(each.filedUnder);
      });
    };
    read(frame, orderedKeys > 0 && descending !== fromLast, (candidate) => {
      if (!accepts(candidate)) return false;
      const places = placesOf(frame);
      const [{ sortKey }] = tieOf(frame);
      if (sortKey !== tie && flush()) return true;
      tie = sortKey;
      const key = (candidate as Partial<FoundRecord>).key ?? '';
      for (const filed of places) waiting.push({ ...filed, candidate, place: filed.sortKey + key });
      return false;
    });
    flush();
  };
}
