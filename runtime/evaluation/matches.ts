/** Reads the candidates of `x in File matching text`. */
import { assert, CarrelError } from '../errors.js';
import { queryFault, search } from '../search/search.js';
import { wordIndexOf } from '../search/word-index.js';
import { withLaterMisses } from '../storage/fetching.js';
import type { Source } from '../tables/expressions.js';
import type { ExpressionCompiler } from './compiler.js';
import { Refused } from './frame.js';
import type { CandidateReader } from './sources.js';

export function matchReader(compiler: ExpressionCompiler, source: Source & { kind: 'matching' }): CandidateReader {
  const kind = compiler.schema.headers(source.file);
  const index = wordIndexOf(kind);
  assert(index, `${kind.name} to have a word index`);
  const text = compiler.expression<string | undefined>(source.text);
  return (frame, backwards, offer) => {
    const query = text(frame) ?? '';
    const fault = queryFault(query);
    if (fault) throw new Refused(fault);
    const { view, watch } = frame.records;
    const best = search(index, view, watch, query);
    const keys = backwards ? [...best].reverse().values() : best;
    let key = '';
    const advance = (): boolean => (key = keys.next().value ?? '') !== '';
    const round = (): boolean => {
      watch.tick();
      const foundRecord = frame.records.find(kind, key);
      if (foundRecord) return offer(foundRecord);
      const missing = kind.describe(kind.keysFrom(key));
      throw new CarrelError('damaged', `The word index of ${kind.name} names ${missing}, which is not stored`);
    };
    for (let done = 0; advance(); done++) {
      try {
        if (round()) return;
      } catch (error) {
        throw withLaterMisses(error, done, advance, round);
      }
    }
  };
}
