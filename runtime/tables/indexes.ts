/** What tells one stored index from another. */
import type { FileTable, Filing, OrderTable } from './descriptors.js';

/** What an index holds, without its name. */
export function indexSignature({ fields, unique }: OrderTable): string {
  const parts = fields.map(({ field, filing }) => [field, filing && filingSignature(filing)]);
  return JSON.stringify([parts, unique === true]);
}

export function filingSignature({ rule, articles, alphabet, numbers, marks }: Filing): string {
  return [rule, articles?.join(' '), alphabet, numbers && 'numbers', marks && 'marks'].filter(Boolean).join(', ');
}

/** In the order of what they hold, so that renaming or reordering them changes nothing. Twins count as one. */
export function storedIndexes({ orders }: FileTable): OrderTable[] {
  const stored = new Map(orders.filter((order) => order.stored).map((order) => [indexSignature(order), order]));
  return [...stored.keys()].sort().map((signature) => stored.get(signature) as OrderTable);
}
