/**
 * Scores the records that have a query's terms by BM25, with the constants and the measure of rarity of SQLite's FTS5:
 *
 *   rarity × frequency × (k1 + 1) / (frequency + k1 × (1 - b + b × length / average length)), summed over the terms
 */
import type { Bytes } from '../values/bytes.js';
import type { Watch } from '../watch.js';
import { hashOf, KeySieve } from './key-sieve.js';
import { ChunkReader } from './postings.js';
import { Closeness, type PostingList, type Term } from './terms.js';
import type { Totals } from './word-index.js';

const k1 = 1.2;
const b = 0.75;
/** For a word that half of the records have, or more. */
const leastRarity = 1e-6;
/** By closeness: how much of its score a word keeps. */
const shares = [0.5, 0.95, 1];
/** Putting the hits in order, so as to pass over chunks, pays only where they are few beside the chunks. */
const mostHitsPerChunk = 4;
/** Making a hit costs about as much as sieving this many postings. */
const postingsPerHit = 10;

export interface Hit {
  /** The record's key, without its key space. */
  readonly keys: Bytes;
  score: number;
  /** Summed over the terms. */
  closeness: number;
  /** The last term that the record was found to have, and its score, which joins `score` once it is final. */
  term: number;
  termScore: number;
  termCloseness: number;
}

export type IsBetter = (one: Hit, other: Hit) => boolean;

export const byScore: IsBetter = (one, other) =>
  one.score === other.score ? one.keys < other.keys : one.score > other.score;

export const byCloseness: IsBetter = (one, other) =>
  one.closeness === other.closeness ? byScore(one, other) : one.closeness > other.closeness;

interface WeighedTerm {
  /** The closest first. */
  readonly lists: readonly (PostingList & { readonly weight: number })[];
  readonly postings: number;
  readonly chunks: number;
}

export class Scorer {
  private readonly terms: readonly WeighedTerm[];
  private readonly averageLength: number;

  constructor(
    terms: readonly Term[],
    private readonly totals: Totals,
    private readonly watch: Watch,
  ) {
    this.averageLength = totals.words / totals.records;
    this.terms = terms.map((term) => this.weighed(term)).sort((one, other) => one.postings - other.postings);
  }

  /** The rarest term gives the candidates, and each of the others only narrows them. */
  withAllTerms(): Hit[] {
    const hits = new Map<Bytes, Hit>();
    for (let term = 0; term < this.terms.length; term++) {
      this.score(term, hits, term === 0, term === 0 ? this.sieveOfSecondTerm() : sieveOf(hits));
      if (term > 0) for (const hit of hits.values()) if (hit.term !== term) hits.delete(hit.keys);
      if (hits.size === 0) break;
    }
    return [...hits.values()];
  }

  withAnyTerm(): Hit[] {
    const hits = new Map<Bytes, Hit>();
    for (let term = 0; term < this.terms.length; term++) this.score(term, hits, true);
    return [...hits.values()];
  }

  /**
   * For a query of one term: its `count` best hits, in order. A common word has a great many postings, and nearly all of
   * them are ruled out here by their score alone.
   */
  bestOfOneTerm(count: number): Hit[] {
    let hits = new Map<Bytes, Hit>();
    let toBeat: Hit | undefined;
    const best = (): Hit[] =>
      [...hits.values()].sort((one, other) => (byCloseness(one, other) ? -1 : 1)).slice(0, count);
    for (const { closeness, weight, chunks } of this.terms[0].lists) {
      if (toBeat && closeness < toBeat.closeness) break;
      for (const { record } of chunks) {
        this.watch.tick();
        for (const posting = new ChunkReader(record); posting.next();) {
          const score = this.scoreOf(posting, weight);
          if (toBeat && (score < toBeat.score || (score === toBeat.score && posting.keys > toBeat.keys))) continue;
          const { keys } = posting;
          const hit = { keys, score, closeness, term: 0, termScore: score, termCloseness: closeness };
          const known = hits.get(keys);
          if (!known || byCloseness(hit, known)) hits.set(keys, hit);
        }
        if (hits.size < 2 * count) continue;
        const kept = best();
        hits = new Map(kept.map((hit) => [hit.keys, hit]));
        toBeat = kept.at(-1);
        if (toBeat && closeness < toBeat.closeness) return kept;
      }
    }
    return best();
  }

  private scoreOf({ frequency, length }: ChunkReader, weight: number): number {
    return (weight * frequency) / (frequency + k1 * (1 - b + (b * length) / this.averageLength));
  }

  /** The forms of a stem are as rare as the stem. The words that are only begun are as rare as all of the term's together. */
  private weighed({ lists, repeats }: Term): WeighedTerm {
    let withStem = 0;
    let begun = 0;
    let chunkCount = 0;
    for (const { chunks, closeness } of lists) {
      chunkCount += chunks.length;
      for (const { record } of chunks) {
        const { count, firstForms } = new ChunkReader(record);
        if (closeness === Closeness.begun) begun += count;
        else withStem += firstForms;
      }
    }
    const weights = shares.map((share, closeness) => {
      const records = closeness === Closeness.begun ? withStem + begun : withStem;
      const odds = Math.max(this.totals.records - records + 0.5, 0) / (records + 0.5);
      return repeats * share * Math.max(Math.log(odds), leastRarity) * (k1 + 1);
    });
    return {
      lists: lists
        .map(({ closeness, boundStart, chunks }) => ({ closeness, boundStart, chunks, weight: weights[closeness] }))
        .sort((one, other) => other.closeness - one.closeness),
      postings: withStem + begun,
      chunks: chunkCount,
    };
  }

  /** Where both are common, most records that have the first term lack the second, and need never be made hits. */
  private sieveOfSecondTerm(): KeySieve | undefined {
    const [first, second] = [this.terms[0], this.terms.at(1)];
    if (!second || second.postings > postingsPerHit * first.postings) return undefined;
    const sieve = new KeySieve(second.postings);
    for (const { record } of second.lists.flatMap(({ chunks }) => chunks)) {
      this.watch.tick();
      for (const posting = new ChunkReader(record); posting.next();) sieve.add(posting.keysHash);
    }
    return sieve;
  }

  /** The postings that `sieve` rules out are passed over. */
  private score(term: number, hits: Map<Bytes, Hit>, takesNewHits: boolean, sieve?: KeySieve): void {
    const { lists, chunks: chunkCount } = this.terms[term];
    const mayPassOver = !takesNewHits && hits.size < mostHitsPerChunk * (chunkCount - lists.length);
    const sought = mayPassOver ? [...hits.keys()].sort() : undefined;
    for (const list of lists) {
      const { closeness, weight } = list;
      for (const { record } of sought ? chunksHolding(list, sought) : list.chunks) {
        this.watch.tick();
        for (const posting = new ChunkReader(record); posting.next();) {
          if (sieve && !sieve.mayHave(posting.keysHash)) continue;
          const { keys } = posting;
          const hit = hits.get(keys);
          if (!hit && !takesNewHits) continue;
          const score = this.scoreOf(posting, weight);
          if (hit) credit(hit, term, closeness, score);
          else hits.set(keys, { keys, score: 0, closeness, term, termScore: score, termCloseness: closeness });
        }
      }
    }
    if (term < this.terms.length - 1) return;
    for (const hit of hits.values()) hit.score += hit.termScore;
  }
}

function sieveOf(hits: ReadonlyMap<Bytes, Hit>): KeySieve {
  const sieve = new KeySieve(hits.size);
  for (const keys of hits.keys()) sieve.add(hashOf(keys));
  return sieve;
}

/** A record that has several of a term's words counts for the closest, and of those for the best. */
function credit(hit: Hit, term: number, closeness: number, score: number): void {
  if (hit.term === term) {
    if (closeness === hit.termCloseness && score > hit.termScore) hit.termScore = score;
    return;
  }
  hit.score += hit.termScore;
  hit.closeness += closeness;
  hit.term = term;
  hit.termScore = score;
  hit.termCloseness = closeness;
}

/** The chunks in whose span one of `sought`, which is in order, falls. */
function chunksHolding({ chunks, boundStart }: PostingList, sought: readonly Bytes[]): PostingList['chunks'] {
  if (chunks.length === 1) return chunks;
  let next = 0;
  return chunks.filter((_, at) => {
    const first = next;
    const end = chunks.at(at + 1)?.key.slice(boundStart);
    while (next < sought.length && (end === undefined || sought[next] < end)) next++;
    return next > first;
  });
}
