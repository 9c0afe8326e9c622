import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';

/** The rows that a run has written, by key. A `try` can take back the latest. */
export class WrittenRows extends Map<Bytes, Row> {
  /** Each key that was set, and the row that it had. Nothing is noted before the first mark. */
  private undoLog: { key: Bytes; before: Row | undefined }[] | undefined;

  override set(key: Bytes, row: Row): this {
    this.undoLog?.push({ key, before: this.get(key) });
    return super.set(key, row);
  }

  /** A place that `undo` can go back to. */
  mark(): number {
    return (this.undoLog ??= []).length;
  }

  undo(mark: number): void {
    for (const { key, before } of this.undoLog?.splice(mark).reverse() ?? []) {
      if (before) super.set(key, before);
      else this.delete(key);
    }
  }
}
