import { distance } from 'fastest-levenshtein';

/** The candidate that `word` is most likely a slip for, if any is close enough. A half-typed node has no name. */
export function nearest(word: string, candidates: Iterable<string | undefined>): string | undefined {
  if (word.length > 100) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let fewest = Math.floor(Math.min(3, word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === undefined || candidate === word) continue;
    if (Math.abs(candidate.length - word.length) >= fewest) continue;
    const slips = slipsBetween(typed, candidate.toLowerCase());
    if (slips >= fewest) continue;
    best = candidate;
    fewest = slips;
  }
  return best;
}

/** Two letters changing places are one slip of the hand, though they are two edits. */
function slipsBetween(typed: string, candidate: string): number {
  const edits = distance(typed, candidate);
  return edits === 2 && [...typed].sort().join('') === [...candidate].sort().join('') ? 1 : edits;
}
