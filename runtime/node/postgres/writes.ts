/** Turns writes into statements, a few for each table. */
import type { Write } from '../../storage/store.js';
import type { SqlSession, SqlStatement } from './database.js';
import type { SqlLayout } from './layout.js';
import { WriteSpool } from './spool.js';
import type { SqlTable } from './table.js';

const statementBytes = 512 * 1024;
const bytesPerRow = 100;
/** This many new rows are enough to mislead the planner until their table is analysed. */
const rowsWorthAnalysing = 1000;

export type WriteBatches = AsyncIterable<readonly Write[]> | Iterable<readonly Write[]>;

/** Gathers writes until there are enough to be worth a trip. */
export class WriteBuffer {
  private readonly counts = new Map<SqlTable, number>();
  private waiting = new Map<SqlTable, Write[]>();
  private bytes = 0;

  /** Tables that `areNew` hold nothing yet. */
  constructor(
    private readonly layout: SqlLayout,
    private readonly areNew: boolean,
  ) {}

  /** Sends all but a last part, which {@link take} gives. */
  send(session: SqlSession, batches: WriteBatches): Promise<void> {
    return sendParts(session, this.partsOf(batches));
  }

  /** The same, but sends nothing until `batches` has ended. Whatever makes them can then read on the same session. */
  async sendAfterwards(session: SqlSession, batches: WriteBatches): Promise<void> {
    const spool = new WriteSpool();
    try {
      for await (const part of this.partsOf(batches)) spool.add(part);
      await sendParts(session, spool);
    } finally {
      spool.close();
    }
  }

  take(): SqlStatement[] {
    const statements = [...this.waiting].flatMap(([table, writes]) => table.writing(writes, this.areNew));
    [this.waiting, this.bytes] = [new Map(), 0];
    return statements;
  }

  analyses(): SqlStatement[] {
    return [...this.counts].flatMap(([{ name }, count]) => (count < rowsWorthAnalysing ? [] : `ANALYZE ${name}`));
  }

  private async *partsOf(batches: WriteBatches): AsyncGenerator<SqlStatement[]> {
    for await (const batch of batches) {
      for (const write of batch) {
        this.add(write);
        if (this.bytes >= statementBytes) yield this.take();
      }
    }
  }

  private add(write: Write): void {
    const table = this.layout.tableOf(write.key);
    if (!this.waiting.get(table)?.push(write)) this.waiting.set(table, [write]);
    this.counts.set(table, (this.counts.get(table) ?? 0) + 1);
    this.bytes += write.key.length + (write.record?.length ?? 0) + bytesPerRow;
  }
}

/** The server works on one part while the next is made. */
async function sendParts(
  session: SqlSession,
  parts: AsyncIterable<SqlStatement[]> | Iterable<SqlStatement[]>,
): Promise<void> {
  let sending: Promise<unknown> = Promise.resolve();
  try {
    for await (const part of parts) {
      await sending;
      // Making the next part may keep this process busy for longer than an answer is waited for.
      sending = session.send(part, { patient: true });
      sending.catch(() => undefined);
    }
  } finally {
    // A part that fails makes any later read on the session fail too, and is the one to report.
    await sending;
  }
}
