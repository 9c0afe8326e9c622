/** Beyond this many runs, merging is done whatever it costs, and writers wait for it. */
export const mostRuns = 12;

/** No run is rewritten unless it is less than this share of the result. */
const largestShare = 0.6;

/**
 * Chooses neighbouring runs to merge, given their sizes, newest first; `to` is left out.
 *
 * A merge puts each record in a run at least 1/0.6 times as large as before, so no record is rewritten more than
 * log(n) times. Spills of equal size merge like the digits of a binary counter, and a large load is not rewritten for
 * the sake of a few records beside it.
 */
export function chooseMerge(sizes: readonly number[]): { from: number; to: number } | undefined {
  let total = 0;
  let largest = 0;
  let to = 0;
  for (const [at, size] of sizes.entries()) {
    total += size;
    largest = Math.max(largest, size);
    if (largest < largestShare * total) to = at + 1;
  }
  if (to > 0) return { from: 0, to };
  if (sizes.length <= mostRuns) return undefined;

  const pairs = sizes.slice(1).map((size, at) => sizes[at] + size);
  const from = pairs.indexOf(Math.min(...pairs));
  return { from, to: from + 2 };
}
