/** Finds, for each word of a query, the stored words that answer to it, and their chunks. */
import { rangeUnder } from '../records/key-spaces.js';
import { readTogether } from '../storage/fetching.js';
import type { Entry, View } from '../storage/store.js';
import { isbn13OfShortened } from '../values/isbn.js';
import type { Watch } from '../watch.js';
import { slipsOf } from './slips.js';
import type { WordIndex } from './word-index.js';

/** Each costs some hundreds of look-ups, and a query with more unknown words than this is not a matter of slips. */
const mostWordsCorrected = 8;

/** How near a stored word is to the one that was asked for. */
export const Closeness = { begun: 0, sameStem: 1, exact: 2 } as const;

export interface PostingList {
  readonly closeness: number;
  /** Where the bound starts in the key of each chunk. */
  readonly boundStart: number;
  readonly chunks: Entry[];
}

export interface Term {
  /** How often the query has the word. */
  readonly repeats: number;
  /** None where the word is found nowhere. */
  readonly lists: readonly PostingList[];
}

export class TermFinder {
  constructor(
    private readonly index: WordIndex,
    private readonly view: View,
    private readonly watch: Watch,
  ) {}

  /** With `areWhole`, no word is taken as only begun or as misspelt. */
  termsFor(words: readonly string[], areWhole: boolean): Term[] {
    const repeats = new Map<string, number>();
    for (const word of words) repeats.set(word, (repeats.get(word) ?? 0) + 1);
    const distinct = [...repeats.keys()];
    // A word that the query has more than once is evidently whole.
    const mayBeBegun = (word: string): boolean => !areWhole && word === words.at(-1) && repeats.get(word) === 1;
    const lists = readTogether(distinct, (word) => this.listsFor(word, mayBeBegun(word)));
    const unknown = areWhole ? [] : distinct.filter((_, at) => lists[at].length === 0).slice(0, mostWordsCorrected);
    const corrected = readTogether(unknown, (word) => this.listsForSlips(word));
    return distinct.map((word, at) => ({
      repeats: repeats.get(word) as number,
      lists: corrected[unknown.indexOf(word)] ?? lists[at],
    }));
  }

  private listsFor(word: string, mayBeBegun: boolean): PostingList[] {
    const isbn = isbn13OfShortened(word);
    const forms = [...this.index.formsOf(this.view, word), ...(isbn ? [isbn] : [])];
    const lists = this.listsOf(forms, [word]);
    return mayBeBegun ? [...lists, ...this.listsBegunBy(word, forms)] : lists;
  }

  private listsForSlips(word: string): PostingList[] {
    const { index, view } = this;
    const slips = slipsOf(word);
    const areInUse = readTogether(slips, (slip) => {
      this.watch.tick();
      const formKey = index.formKey(slip);
      return formKey !== undefined && view.get(formKey) !== undefined;
    });
    const meant = slips.filter((_, at) => areInUse[at]);
    // Where no record has any of them, the slip may be in another form of a word: "etdue" for "etudes".
    const forms = readTogether(meant.length > 0 ? meant : slips, (one) => index.formsOf(view, one));
    return this.listsOf([...new Set(forms.flat())], meant);
  }

  private listsOf(forms: readonly string[], exact: readonly string[]): PostingList[] {
    return readTogether(forms, (form): PostingList => {
      this.watch.tick();
      const listKey = this.index.listKey(form);
      const closeness = exact.includes(form) ? Closeness.exact : Closeness.sameStem;
      return { closeness, boundStart: listKey.length, chunks: this.index.chunksOf(this.view, listKey) };
    }).filter(({ chunks }) => chunks.length > 0);
  }

  private listsBegunBy(start: string, except: readonly string[]): PostingList[] {
    const { index } = this;
    const leftOut = except.map((form) => index.listKey(form));
    const lists: PostingList[] = [];
    let listKey: string | undefined;
    let chunks: Entry[] = [];
    for (const cursor = this.view.scan(rangeUnder(index.listKey(start).slice(0, -1))); cursor.next();) {
      this.watch.tick();
      const { key, record } = cursor;
      if (listKey === undefined || !key.startsWith(listKey)) {
        listKey = index.listKeyIn(key);
        chunks = [];
        if (!leftOut.includes(listKey)) lists.push({ closeness: Closeness.begun, boundStart: listKey.length, chunks });
      }
      chunks.push({ key, record });
    }
    return lists;
  }
}
