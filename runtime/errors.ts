/** What was at fault. Programs may rely on these codes; messages may be reworded. */
export type ErrorCode =
  /** The definition, or the tables compiled from it. */
  | 'definition'
  /** A file or argument that the user gave. */
  | 'input'
  /** The store was written with another layout, or in a later format. */
  | 'mismatch'
  /** Another process is writing to the store. */
  | 'locked'
  /** Stored data fails a check. */
  | 'damaged'
  /** The disk or database would not do what was asked. */
  | 'storage';

/** A failure that the user can act on. Its message names the place and the cause, and is shown with no stack trace. */
export class CarrelError extends Error {
  override readonly name: string = 'CarrelError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Guards against our own mistakes. The user's mistakes get a {@link CarrelError}. */
export function assert(condition: unknown, expectation: string): asserts condition {
  if (!condition) throw new Error(`Internal error: expected ${expectation}`);
}
