/** Answers a query from a word index, best first. docs/search.md has the rules. */
import { limits } from '../limits.js';
import type { View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { Watch } from '../watch.js';
import { wordsOfQuery } from './analyser.js';
import { Scorer, type Hit } from './scoring.js';
import { TermFinder } from './terms.js';
import type { WordIndex } from './word-index.js';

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
  const withAll = scorer.withAllTerms();
  if (withAll.length > 0 || wholeWords) return bestFirst(index, withAll, byCloseness);
  // Among records that have different words, the rarity of those words says more than their exact forms do.
  const haveSameWord = terms.filter(({ lists }) => lists.length > 0).length === 1;
  return bestFirst(index, scorer.withAnyTerm(), haveSameWord ? byCloseness : byScore);
}

type IsBetter = (one: Hit, other: Hit) => boolean;

const byScore: IsBetter = (one, other) => (one.score === other.score ? one.keys < other.keys : one.score > other.score);

const byCloseness: IsBetter = (one, other) =>
  one.closeness === other.closeness ? byScore(one, other) : one.closeness > other.closeness;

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
