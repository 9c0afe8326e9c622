/** Calls between two threads. Those made in one turn of the event loop travel as one message, and arrive in order. */
import type { MessagePort, Worker } from 'node:worker_threads';
import { CarrelError, type ErrorCode } from '../runtime/errors.js';
import { Interrupted } from '../runtime/watch.js';
import { Rejection } from './replies.js';

/** The methods of an object on the other thread. What they take and give must be plain data. */
export type Remote<T> = {
  readonly [Name in keyof T]: T[Name] extends (...given: infer Given) => infer Result
    ? (...given: Given) => Promise<Awaited<Result>>
    : never;
};

/** An error as plain data. Copying one between threads would lose its class. */
type SentError = { readonly message: string } & (
  | { readonly kind: 'carrel'; readonly code: ErrorCode }
  | ({ readonly kind: 'rejection' } & Pick<Rejection, 'error' | 'headers' | 'field'>)
  | { readonly kind: 'interrupted'; readonly reason: Interrupted['reason'] }
  | { readonly kind: 'other'; readonly stack?: string }
);

interface Call {
  readonly call: number;
  readonly part?: string;
  readonly method: string;
  readonly given: unknown[];
}

type Note = Call | { readonly call: number; readonly result?: unknown; readonly failure?: SentError };

function failureOf(thrown: unknown): SentError {
  const { message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (thrown instanceof CarrelError) return { kind: 'carrel', message, code: thrown.code };
  if (thrown instanceof Rejection) {
    const { error, headers, field } = thrown;
    return { kind: 'rejection', message, error, headers, field };
  }
  if (thrown instanceof Interrupted) return { kind: 'interrupted', message, reason: thrown.reason };
  return { kind: 'other', message, stack };
}

function errorFrom(failure: SentError): Error {
  switch (failure.kind) {
    case 'carrel':
      return new CarrelError(failure.code, failure.message);
    case 'rejection':
      return new Rejection(failure.error, failure.message, failure.headers, failure.field);
    case 'interrupted':
      return new Interrupted(failure.reason, failure.message);
    case 'other':
      return Object.assign(new Error(failure.message), { stack: failure.stack });
  }
}

/** A result whose content, where it is bytes, is moved and not copied. The bytes must be the whole of their buffer. */
export class Parcel<Label = undefined> {
  constructor(
    readonly content: string | Uint8Array<ArrayBuffer>,
    readonly label: Label,
  ) {}
}

export class Channel<Other> {
  private readonly unanswered = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private unsent: Note[] = [];
  private handedOver: ArrayBuffer[] = [];
  private calls = 0;
  private pause: Promise<void> | undefined;
  private breakage: Error | undefined;

  constructor(private readonly port: MessagePort | Worker) {}

  /** Lets the other thread call the methods of `own`, and takes its answers. */
  offer(own: object): void {
    const answerCall = ({ call, part, method, given }: Call): void => {
      if (this.pause) return void this.pause.then(() => answerCall({ call, part, method, given }));
      const target = part === undefined ? own : (Reflect.get(own, part) as object);
      void this.answer(call, () => Reflect.apply(Reflect.get(target, method), target, given));
    };
    this.port.on('message', (notes: Note[]) => {
      for (const note of notes) {
        if ('method' in note) {
          answerCall(note);
          continue;
        }
        const caller = this.unanswered.get(note.call);
        this.unanswered.delete(note.call);
        if (note.failure) caller?.reject(errorFrom(note.failure));
        else caller?.resolve(note.result);
      }
    });
  }

  /** The other thread's calls wait, in their order, until `work` is over. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    const result = work();
    const resume = (): void => void (this.pause = undefined);
    this.pause = result.then(resume, resume);
    return result;
  }

  /** Stands for what the other thread offers. It must not be awaited, as it seems to have a `then`. */
  readonly other = this.standIn(undefined) as Remote<Other>;

  /** The same for an object that it has as a property. */
  part<Name extends keyof Other & string>(name: Name): Remote<Other[Name]> {
    return this.standIn(name) as Remote<Other[Name]>;
  }

  /** Sends now what would have gone at the end of this turn. */
  flush(): void {
    if (this.unsent.length === 0) return;
    this.port.postMessage(this.unsent, this.handedOver);
    this.unsent = [];
    this.handedOver = [];
  }

  /** The other thread has ended. Every call that it has not answered, and every later one, fails with `error`. */
  break(error: Error): void {
    this.breakage ??= error;
    for (const { reject } of this.unanswered.values()) reject(this.breakage);
    this.unanswered.clear();
  }

  private standIn(part: string | undefined): object {
    return new Proxy(
      {},
      {
        get:
          (_, method: string) =>
          (...given: unknown[]) =>
            this.call(part, method, given),
      },
    );
  }

  private call(part: string | undefined, method: string, given: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.breakage) return reject(this.breakage);
      const call = this.calls++;
      this.unanswered.set(call, { resolve, reject });
      this.send({ call, part, method, given });
    });
  }

  private async answer(call: number, work: () => unknown): Promise<void> {
    try {
      const result = await work();
      if (result instanceof Parcel && typeof result.content !== 'string') this.handedOver.push(result.content.buffer);
      this.send({ call, result });
    } catch (error) {
      this.send({ call, failure: failureOf(error) });
    }
  }

  private send(note: Note): void {
    if (this.unsent.push(note) === 1) setImmediate(() => this.flush());
  }
}
