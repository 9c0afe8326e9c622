/** Answers a query from a word index, best first. docs/search.md has the rules. */
import { limits } from '../limits.js';
import type { View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { Watch } from '../watch.js';
import { wordsOfQuery } from './analyser.js';
import { byCloseness, byScore, Scorer, type Hit, type IsBetter } from './scoring.js';
import { TermFinder } from './terms.js';
import type { WordIndex } from './word-index.js';

/** More than the longest page of records, and what is read ahead of it. */
const firstHits = 256;

interface SearchOptions {
  /** Only records that have every word, with none taken as begun or misspelt. */
  readonly wholeWords?: boolean;
}

/** Why a query is not to be run. */
export function queryFault(query: string): string | undefined {
  if (query.length <= limits.queryCharacters) return undefined;
  return `The search has ${query.length} characters, and the limit is ${limits.queryCharacters}`;
}

/** The keys of the records that match. All reading is done before the first is given, and they are sorted only as needed. */
export function search(
  index: WordIndex,
  view: View,
  watch: Watch,
  query: string,
  { wholeWords = false }: SearchOptions = {},
): Generator<Bytes, void> {
  const words = wordsOfQuery(query);
  const totals = index.totals(view);
  const terms = new TermFinder(index, view, watch).termsFor(words, wholeWords);
  const scorer = new Scorer(terms, totals, watch);
  if (terms.length === 1) return forOneTerm(index, scorer);
  const withAll = scorer.withAllTerms();
  if (withAll.length > 0 || wholeWords) return bestFirst(index, withAll, byCloseness);
  // Among records that have different words, the rarity of those words says more than their exact forms do.
  const haveSameWord = terms.filter(({ lists }) => lists.length > 0).length === 1;
  return bestFirst(index, scorer.withAnyTerm(), haveSameWord ? byCloseness : byScore);
}

/** Few callers read past the first hits, so the rest are scored only for one who does. */
function* forOneTerm(index: WordIndex, scorer: Scorer): Generator<Bytes, void> {
  const first = scorer.bestOfOneTerm(firstHits);
  for (const { keys } of first) yield index.kind.space + keys;
  if (first.length < firstHits) return;
  let rank = 0;
  for (const key of bestFirst(index, scorer.withAllTerms(), byCloseness)) if (rank++ >= firstHits) yield key;
}

/** A heap sort, which does little for a caller who stops after a page. */
function* bestFirst({ kind }: WordIndex, heap: Hit[], isBetter: IsBetter): Generator<Bytes, void> {
  const sink = (hit: Hit, from: number): void => {
    let at = from;
    for (let child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && isBetter(heap[child + 1], heap[child])) child++;
      if (!isBetter(heap[child], hit)) break;
      heap[at] = heap[child];
    }
    heap[at] = hit;
  };
  for (let at = (heap.length >> 1) - 1; at >= 0; at--) sink(heap[at], at);
  while (heap.length > 0) {
    yield kind.space + heap[0].keys;
    const last = heap.pop() as Hit;
    if (heap.length > 0) sink(last, 0);
  }
}
