/** Batch mode: a whole deck is checked, sorted on its keys and run, and only then is its output put in order. */
import type { OpenLibrary } from '../library/open-library.js';
import type { Field } from '../records/field.js';
import { numberPart, orderingPart } from '../records/key-parts.js';
import { Sorter } from '../sorting/sorter.js';
import { largestGroup } from '../transactions/group-commit.js';
import { InputChecker, Invalid, libraryInput, mapFor } from '../transactions/inputs.js';
import type { Procedure } from '../transactions/procedure.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../values/bytes.js';
import { valuesOf, type Value } from '../values/value.js';
import { BatchReports, type AnswerPlace, type OutcomeCounts } from './batch-reports.js';
import { titleOf } from './codes.js';
import { exchangeOf, invalidExchange } from './exchanges.js';
import { MessageReader, type TypedMessage } from './message-reader.js';
import { interpretWithRecords } from './session.js';
import { TimeColons } from './time-colons.js';
import { Transmission, type TransactionMessage, type TerminalSettings } from './transmission.js';

interface BatchSettings extends TerminalSettings {
  /** Takes the reports of output modes 1 and 3, and the list of invalid messages. */
  readonly terminal: (text: string) => void | Promise<void>;
}

interface BatchSummary extends OutcomeCounts {
  /** The line of the first message that came after `END/`, and so was not read. */
  readonly unreadLine?: number;
}

/** A checked message, as it waits in the sorter. */
interface WaitingMessage extends Omit<TransactionMessage, 'customer'> {
  readonly place: AnswerPlace;
}

/** Records are made before the declared transactions can want them, and are deleted and shown afterwards. */
const stages = ['add', 'change', 'declared', 'delete', 'show', 'list'];

/** If the store fails part of the way, the reports still say what was done. */
export async function runBatch(
  library: OpenLibrary,
  deck: AsyncIterable<string> | Iterable<string>,
  settings: BatchSettings,
): Promise<BatchSummary> {
  const batch = new Batch(library, settings);
  try {
    const reader = new MessageReader(new TimeColons(library, settings.library));
    for await (const piece of deck) await batch.check(reader.read(piece));
    await batch.check(reader.end());
    try {
      await batch.run();
    } finally {
      await batch.reports.print(settings);
    }
    return { ...batch.reports.total, unreadLine: batch.transmission.unreadLine };
  } finally {
    batch.cards.dispose();
    batch.reports.dispose();
  }
}

class Batch {
  readonly cards: Sorter;
  readonly reports: BatchReports;
  readonly transmission: Transmission;
  private readonly checkers = new Map<Procedure, InputChecker>();

  constructor(
    private readonly library: OpenLibrary,
    private readonly settings: TerminalSettings,
  ) {
    this.transmission = new Transmission(library, settings);
    this.cards = new Sorter(library.settings);
    this.reports = new BatchReports(library.settings);
  }

  async check(messages: readonly TypedMessage[]): Promise<void> {
    const { transmission } = this;
    for (const message of messages) {
      if (transmission.passesOver(message)) continue;
      if (transmission.needsShown(message)) {
        const reason = 'This acts on the record last shown, and a batch shows none until it has all been run';
        this.reports.reject(invalidExchange({ line: message.line, message: `${message.text}:` }, reason));
        continue;
      }
      const item = transmission.needsRecords(message)
        ? await interpretWithRecords(transmission, message)
        : transmission.interpret(message);
      if ('request' in item) this.file(item);
      else if (item.status === 'invalid') this.reports.reject(item);
    }
  }

  async run(): Promise<void> {
    let group: WaitingMessage[] = [];
    for (const entries of this.cards.sorted()) {
      for (const { record } of entries) {
        group.push(JSON.parse(decodeUtf8(record)) as WaitingMessage);
        if (group.length < largestGroup) continue;
        await this.submit(group);
        group = [];
      }
    }
    if (group.length > 0) await this.submit(group);
  }

  private async submit(cards: readonly WaitingMessage[]): Promise<void> {
    const results = await this.library.submit(cards.map(({ request }) => request));
    cards.forEach((card, at) => {
      const exchange = exchangeOf(card, results[at]);
      if (exchange.status === 'invalid') this.reports.reject(exchange);
      else this.reports.add(exchange, card.place, card.mode);
    });
  }

  private file({ customer, ...order }: TransactionMessage): void {
    const procedure = this.library.executor.procedures.get(order.request.name) as Procedure;
    const values: Value[] = [];
    try {
      // Cross-references wait for the run, since the deck itself may add them.
      this.checker(procedure).check(order.request.inputs, values, this.library.settings.today(), this.settings.library);
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      return this.reports.reject(invalidExchange(order, error.message));
    }
    const reportKey = this.keyOf(procedure);
    const forCustomer = procedure.given.some(({ field }) => !this.isLibrary(procedure, field)) ? customer : undefined;
    const place: AnswerPlace = {
      key: reportKey + (forCustomer?.values.map(({ field, value }) => partOf(field, value)).join('') ?? ''),
      report: titleOf(procedure),
      customer: forCustomer?.text,
    };
    const keys = procedure.inputs
      .map((field, at) => ({ field, value: values[at] }))
      .filter(({ field }) => field.isKey || field.descriptor.onInput.through)
      .sort((a, b) => a.field.number - b.field.number);
    const key = reportKey + keys.map(({ field, value }) => partOf(field, value)).join('');
    this.cards.add(key, encodeUtf8(JSON.stringify({ ...order, place } satisfies WaitingMessage)));
  }

  private isLibrary({ file }: Procedure, field: number): boolean {
    return this.library.schema.field(file, field).name === libraryInput;
  }

  private checker(procedure: Procedure): InputChecker {
    let checker = this.checkers.get(procedure);
    if (!checker) {
      const map = mapFor(procedure, this.settings.library);
      this.checkers.set(procedure, (checker = new InputChecker(this.library.schema, procedure, map, procedure.inputs)));
    }
    return checker;
  }

  /** File, then function. A header is added before its details, and deleted after them. */
  private keyOf({ name, file, function: number }: Procedure): Bytes {
    const [, ...rest] = name.split('.');
    const stage = number === undefined ? rest[rest.length - 1] : 'declared';
    const isSecond = rest.length > 1 !== (stage === 'delete');
    return [file, stages.indexOf(stage), number ?? Number(isSecond)].map(numberPart).join('');
  }
}

function partOf({ type, descriptor }: Field, value: Value): Bytes {
  return orderingPart(type, descriptor.filing)(valuesOf(value).at(0));
}
