import { viewMethods, type Views } from '../../runtime/views/views.js';
import { shellWords } from '../words/shell.js';

/** No answer came, so a request may or may not have been done. It is safe to send again with the same request id. */
export class Unreachable extends Error {
  constructor(message: string = shellWords.unreachable) {
    super(message);
  }
}

/** Views that are somewhere else. `call` carries a method's name and its one argument there, and the answer back. */
export function remoteViews(call: (method: keyof Views, argument: unknown) => Promise<unknown>): Views {
  const methods = viewMethods.map((method) => [method, (argument: unknown) => call(method, argument)]);
  return Object.fromEntries(methods) as Views;
}

export function newRequestId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}
