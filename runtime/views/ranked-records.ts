/** The last pass of a search, in a file that has a word index. */
import type { FoundRecord, Records } from '../evaluation/frame.js';
import { search } from '../search/search.js';
import type { WordIndex } from '../search/word-index.js';
import { mapFetching } from '../storage/fetching.js';
import { fetching } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';

export interface RankedPass {
  readonly words: WordIndex;
  readonly query: string;
  readonly wholeWords: boolean;
  /** Whether a record that the index gives is to be listed. */
  finds(foundRecord: FoundRecord): boolean;
  /** Every one is. */
  readonly findsAll?: boolean;
}

const lookedUpTogether = 64;

/** The records that match, best first, after the first `passed` of them. */
export async function* rankedRecords(
  { words, query, wholeWords }: RankedPass,
  records: Records,
  passed: number,
): AsyncGenerator<FoundRecord | undefined> {
  const { view, watch } = records;
  const lookUp = (keys: Bytes[]): Promise<(FoundRecord | undefined)[]> =>
    mapFetching(keys, (key) => [records.find(words.kind, key)], watch);
  const waiting: Bytes[] = [];
  let rank = 0;
  for (const key of await fetching(() => search(words, view, watch, query, { wholeWords }))) {
    watch.tick();
    if (rank++ >= passed) waiting.push(key);
    if (waiting.length === lookedUpTogether) yield* await lookUp(waiting.splice(0));
  }
  yield* await lookUp(waiting);
}
