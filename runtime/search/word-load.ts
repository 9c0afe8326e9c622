/** What a bulk load does to one file's word index. The changed postings are sorted, and then merged into their chunks. */
import { Sorter, type SortOptions } from '../sorting/sorter.js';
import { mapFetching } from '../storage/fetching.js';
import { fetching, type Entry, type View, type Write } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { ListEditor } from './list-editor.js';
import { grown, type WordChanges } from './updates.js';
import type { Totals, WordIndex } from './word-index.js';

/** In the sort of forms: the word has come into use. With nothing, it has gone out of use. */
const inUse = '+';

export class WordLoad {
  private readonly postings: Sorter;
  private readonly forms: Sorter;
  private growth: Totals = { records: 0, words: 0 };

  /** `view` is what is stored already. */
  constructor(
    private readonly index: WordIndex,
    private readonly view: View,
    budget: SortOptions,
  ) {
    this.postings = new Sorter(budget);
    this.forms = new Sorter(budget);
  }

  add({ keys, postings, growth }: WordChanges): void {
    for (const [word, occurrence] of postings) this.postings.add(this.index.listKey(word) + keys, occurrence);
    this.growth = grown(this.growth, growth);
  }

  /** In key order. It can be read once. */
  async *writes(): AsyncGenerator<Write[]> {
    const { index, view, growth } = this;
    yield* this.chunkWrites();
    for (const batch of this.forms.sorted()) {
      yield batch.map(({ key, record }) => ({ key, record: record === inUse ? '' : undefined }));
    }
    if (growth.records === 0 && growth.words === 0) return;
    yield [index.totalsWrite(grown(await fetching(() => index.totals(view)), growth))];
  }

  dispose(): void {
    this.postings.dispose();
    this.forms.dispose();
  }

  private async *chunkWrites(): AsyncGenerator<Write[]> {
    const { index, view } = this;
    const writes: Write[] = [];
    let list: { editor: ListEditor; wasInUse: boolean } | undefined;
    for (const batch of this.postings.sorted()) {
      const starts = this.listsStartingIn(batch, list?.editor.listKey);
      const stored = await mapFetching(starts, ({ listKey }) => [index.chunksOf(view, listKey)]);
      let next = 0;
      for (let at = 0; at < batch.length; at++) {
        if (starts[next]?.at === at) {
          if (list) this.finish(list.editor, list.wasInUse);
          const editor = new ListEditor(starts[next].listKey, stored[next], (write) => writes.push(write));
          list = { editor, wasInUse: stored[next++].length > 0 };
        }
        const { key, record } = batch[at];
        list?.editor.change({ keys: key.slice(list.editor.listKey.length), occurrence: record });
      }
      if (writes.length > 0) yield writes.splice(0);
    }
    if (list) this.finish(list.editor, list.wasInUse);
    if (writes.length > 0) yield writes;
  }

  private listsStartingIn(batch: readonly Entry[], listKey: Bytes | undefined): { listKey: Bytes; at: number }[] {
    const starts: { listKey: Bytes; at: number }[] = [];
    for (let at = 0; at < batch.length; at++) {
      if (listKey !== undefined && batch[at].key.startsWith(listKey)) continue;
      listKey = this.index.listKeyIn(batch[at].key);
      starts.push({ listKey, at });
    }
    return starts;
  }

  private finish(editor: ListEditor, wasInUse: boolean): void {
    editor.finish();
    const isInUse = editor.chunkCount > 0;
    const formKey = isInUse !== wasInUse && this.index.formKey(this.index.wordIn(editor.listKey));
    if (formKey) this.forms.add(formKey, isInUse ? inUse : '');
  }
}
