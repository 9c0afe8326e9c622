/**
 * Finds what still names a header that is to be deleted. It is asked as an ordinary selection, so a key or an index
 * serves it where there is one. Deleting is rare enough that no other reference has an index kept for it.
 */
import type { Evaluator } from '../evaluation/expressions.js';
import { newFrame, type FoundRecord } from '../evaluation/frame.js';
import type { Reference } from '../records/references.js';
import type { Expression, Query } from '../tables/expressions.js';
import type { Dependants } from './changes.js';
import type { RuleBook } from './rules.js';

const candidateSlot = 0;
const headerSlot = 1;

function fieldIn(slot: number, file: number, field: number): Expression {
  return { op: 'field', record: { op: 'variable', slot }, file, field };
}

function namers({ source, keys, target }: Reference): Query {
  const conditions = keys.map((key, at): Expression => ({
    op: 'compare',
    operator: '=',
    left: fieldIn(candidateSlot, source.file.number, key.number),
    right: fieldIn(headerSlot, target.file.number, target.keys[at].number),
  }));
  return {
    source: { kind: 'file', file: source.file.number, detail: source.header !== undefined },
    slot: candidateSlot,
    where: conditions.reduce((left, right) => ({ op: 'and', left, right })),
    order: [],
    // The first may be the header itself.
    limit: { op: 'value', value: 2 },
  };
}

export function dependantsIn(evaluator: Evaluator, book: RuleBook): Dependants {
  const references = [...book.values()].flatMap((rules) => rules.references);
  return (kind, header, records) => {
    const frame = newFrame(records, 0, 2);
    frame.slots[headerSlot] = header;
    let found: string | undefined;
    for (const reference of references.filter(({ target }) => target === kind)) {
      evaluator.query(namers(reference))(frame, () => {
        const { key, row } = frame.slots[candidateSlot] as FoundRecord;
        if (key !== header.key) found ??= reference.source.describe(row);
      });
      if (found) break;
    }
    return found;
  };
}
