/** Turns writes into statements, a few for each table. */
import type { Write } from '../../storage/store.js';
import type { Session, Statement } from './database.js';
import type { Layout } from './layout.js';
import type { Table } from './table.js';

const statementBytes = 512 * 1024;
const bytesPerRow = 100;
/** This many new rows are enough to mislead the planner until their table is analysed. */
const rowsWorthAnalysing = 1000;

export type Batches = AsyncIterable<readonly Write[]> | Iterable<readonly Write[]>;

/** Gathers writes until there are enough to be worth a trip. */
export class WriteBuffer {
  private readonly counts = new Map<Table, number>();
  private waiting = new Map<Table, Write[]>();
  private bytes = 0;

  /** Tables that `areNew` hold nothing yet. */
  constructor(
    private readonly layout: Layout,
    private readonly areNew: boolean,
  ) {}

  /** Sends all but a last part, which {@link take} gives. The server works on one part while the next is made. */
  async send(session: Session, batches: Batches): Promise<void> {
    let sending: Promise<unknown> = Promise.resolve();
    try {
      for await (const batch of batches) {
        for (const write of batch) {
          this.add(write);
          if (this.bytes < statementBytes) continue;
          const statements = this.take();
          await sending;
          // Making the next part may keep this process busy for longer than an answer is waited for.
          sending = session.send(statements, { patient: true });
          sending.catch(() => undefined);
        }
      }
    } finally {
      await Promise.allSettled([sending]);
    }
    await sending;
  }

  take(): Statement[] {
    const statements = [...this.waiting].flatMap(([table, writes]) => table.writing(writes, this.areNew));
    [this.waiting, this.bytes] = [new Map(), 0];
    return statements;
  }

  analyses(): Statement[] {
    return [...this.counts].flatMap(([{ name }, count]) => (count < rowsWorthAnalysing ? [] : `ANALYZE ${name}`));
  }

  private add(write: Write): void {
    const table = this.layout.tableOf(write.key);
    if (!this.waiting.get(table)?.push(write)) this.waiting.set(table, [write]);
    this.counts.set(table, (this.counts.get(table) ?? 0) + 1);
    this.bytes += write.key.length + (write.record?.length ?? 0) + bytesPerRow;
  }
}
