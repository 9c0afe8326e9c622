/** One terminal's conversation with a library. The command line, the playground and the server all hold one. */
import { Records } from '../evaluation/frame.js';
import type { OpenLibrary } from '../library/open-library.js';
import { fetching } from '../storage/store.js';
import type { Answer } from '../transactions/answers.js';
import type { Result } from '../transactions/executor.js';
import { largestGroup } from '../transactions/group-commit.js';
import { exchangeOf, transcript, type Exchange } from './exchanges.js';
import { MessageReader, type TypedMessage } from './message-reader.js';
import { TimeColons } from './time-colons.js';
import { OutputMode, Transmission, type TransactionMessage, type TerminalSettings } from './transmission.js';

/** For the few messages that cannot be understood without the store. */
export function interpretWithRecords(
  transmission: Transmission,
  message: TypedMessage,
): Promise<TransactionMessage | Exchange> {
  return transmission.library.reading((snapshot) =>
    fetching(() => transmission.interpret(message, new Records(snapshot))),
  );
}

/** Take all the answers to one piece of text before feeding the next. */
export class TerminalSession {
  /** The transaction, customer and output mode in force. */
  readonly transmission: Transmission;
  private readonly reader: MessageReader;
  private readonly actingOnShown = new WeakSet<TransactionMessage | Exchange>();

  constructor(
    private readonly library: OpenLibrary,
    private readonly settings: TerminalSettings = {},
  ) {
    this.transmission = new Transmission(library, settings);
    this.reader = new MessageReader(new TimeColons(library, settings.library));
  }

  get ended(): boolean {
    return this.transmission.ended;
  }

  /** Answers the messages that `text` completes. Each batch shared a commit, and is durable. */
  feed(text: string): AsyncGenerator<Exchange[]> {
    return this.answer(this.reader.read(text));
  }

  /** Answers a last message that has no ending. A line that was cut off should not be finished. */
  finish(): AsyncGenerator<Exchange[]> {
    return this.answer(this.reader.end());
  }

  /** Answers a whole line or script at once. */
  async send(text: string): Promise<Exchange[]> {
    const batches: Exchange[][] = [];
    for await (const batch of this.feed(text)) batches.push(batch);
    for await (const batch of this.finish()) batches.push(batch);
    return batches.flat();
  }

  private async *answer(messages: readonly TypedMessage[]): AsyncGenerator<Exchange[]> {
    const { transmission } = this;
    const group: (TransactionMessage | Exchange)[] = [];
    for (const message of messages) {
      if (transmission.passesOver(message)) continue;
      // A look-up must see what the messages before it wrote.
      const looksUp = transmission.needsRecords(message);
      const needsShown = transmission.needsShown(message);
      const waits = (looksUp || needsShown) && group.length > 0;
      if (group.length === largestGroup || waits) yield* this.runAll(group);
      const item = looksUp ? await interpretWithRecords(transmission, message) : transmission.interpret(message);
      if (needsShown) this.actingOnShown.add(item);
      group.push(item);
    }
    yield* this.runAll(group);
  }

  /** Empties `group`. A server may run slow messages, or those with long answers, a few at a time. */
  private async *runAll(group: (TransactionMessage | Exchange)[]): AsyncGenerator<Exchange[]> {
    while (group.length > 0) {
      const orders = group.filter((item) => 'request' in item);
      const requests = orders.map(({ request }) => request);
      const results = requests.length > 0 ? await this.library.submit(requests, { mayStopShort: true }) : [];
      const reached = results.length < orders.length ? group.indexOf(orders[results.length]) : group.length;
      yield await this.exchangesOf(group.splice(0, reached), results);
    }
  }

  /** After a search that failed, a correction must not go to the record before. Stepping off the end loses nothing. */
  private follow(item: TransactionMessage | Exchange, answer: Answer): void {
    const { transmission } = this;
    const showsRows = 'request' in item && answer.ok && answer.rows.length > 0;
    if (this.actingOnShown.has(item) && !showsRows) return;
    if ('request' in item) transmission.noteShown({ request: item.request, answer });
    else if (item.status === 'invalid') transmission.noteShown();
  }

  private async exchangesOf(
    group: readonly (TransactionMessage | Exchange)[],
    results: readonly Result[],
  ): Promise<Exchange[]> {
    const forPrinter: Exchange[] = [];
    let next = 0;
    const exchanges = group.map((item): Exchange => {
      this.follow(item, results[next]?.answer);
      if (!('request' in item)) return item;
      const exchange = exchangeOf(item, results[next++]);
      if (item.mode & OutputMode.printer) forPrinter.push(exchange);
      // Whoever is typing always hears of a failure.
      const isShown = item.mode & OutputMode.terminal || exchange.status !== 'done';
      return isShown ? exchange : { ...exchange, answer: ['OK'], printed: undefined };
    });
    if (forPrinter.length > 0) await this.settings.printer?.(transcript(forPrinter));
    return exchanges;
  }
}
