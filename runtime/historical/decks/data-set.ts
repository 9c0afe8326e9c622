/** The files that a job reads and writes. All hold text, and each is written whole or not at all. */
import { bytesInput, type Input } from '../../exchange/input.js';
import { TextInput } from '../../exchange/text/decode.js';
import type { Scratch } from '../../sorting/scratch.js';
import { DeckError } from './completion.js';
import type { InStream } from './job-cards.js';
import { JobSpool } from './spool.js';

export type DataSetParts = AsyncIterable<string | Uint8Array> | Iterable<string>;

export abstract class DataSet {
  constructor(readonly name: string) {}

  /** Two names may stand for one data set. */
  get identity(): string {
    return this.name;
  }

  place(card: number): string {
    return `${this.name}, card ${card}`;
  }

  /** Opens the file for reading. */
  text(): TextInput {
    return new TextInput(this.read(), {});
  }

  protected abstract read(): Input;
  abstract write(parts: DataSetParts): Promise<void>;

  /** The job is over. */
  close(): void {}
}

export class InStreamSet extends DataSet {
  constructor(
    name: string,
    private readonly stream: InStream,
    private readonly jobName: string,
    private readonly isProgram: boolean,
  ) {
    super(name);
  }

  override place(card: number): string {
    const inJob = `${this.jobName}, card ${this.stream.first + card - 1}`;
    return this.isProgram ? inJob : `${inJob} (card ${card} of ${this.name})`;
  }

  read(): Input {
    return bytesInput(this.name, this.stream.cards.map((card) => `${card}\n`).join(''));
  }

  async write(): Promise<void> {
    throw new DeckError(`${this.name} is cards in the job, so it cannot be written`);
  }
}

export class DummySet extends DataSet {
  read(): Input {
    return bytesInput(this.name, '');
  }

  async write(parts: DataSetParts): Promise<void> {
    for await (const part of parts) void part;
  }
}

export class TemporarySet extends DataSet {
  private spool?: JobSpool;

  constructor(
    name: string,
    private readonly scratch: Scratch,
  ) {
    super(name);
  }

  get isWritten(): boolean {
    return this.spool !== undefined;
  }

  read(): Input {
    const { name, spool } = this;
    if (spool) return { name, chunks: () => spool.chunks() };
    throw new DeckError(`${name} has not been written in this job, and no DD card gives it cards or a DSN`);
  }

  async write(parts: DataSetParts): Promise<void> {
    let spare: JobSpool | undefined = new JobSpool(this.scratch);
    try {
      for await (const part of parts) spare.append(part);
      [this.spool, spare] = [spare, this.spool];
    } finally {
      spare?.close();
    }
  }

  override close(): void {
    this.spool?.close();
  }
}

/** SYSOUT: the printer or the card punch. Nothing goes out until all of it is there. */
export class PrintedSet extends TemporarySet {
  constructor(
    name: string,
    scratch: Scratch,
    private readonly print: (part: Uint8Array) => Promise<void>,
  ) {
    super(name, scratch);
  }

  override read(): Input {
    throw new DeckError(`${this.name} is SYSOUT, so it cannot be read`);
  }

  override async write(parts: DataSetParts): Promise<void> {
    await super.write(parts);
    for await (const chunk of super.read().chunks()) await this.print(chunk);
  }
}
