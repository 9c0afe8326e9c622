import type { Entry } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';

/** Gathers neighbouring entries that have the same `groupOf`. No group is split between batches. */
export function* grouped(batches: Iterable<readonly Entry[]>, groupOf: (key: Bytes) => Bytes): Generator<Entry[][]> {
  let open: Entry[] = [];
  let name: Bytes | undefined;
  for (const batch of batches) {
    const groups: Entry[][] = [];
    for (const entry of batch) {
      const own = groupOf(entry.key);
      if (own === name) {
        open.push(entry);
        continue;
      }
      if (open.length > 0) groups.push(open);
      open = [entry];
      name = own;
    }
    if (groups.length > 0) yield groups;
  }
  if (open.length > 0) yield [open];
}
