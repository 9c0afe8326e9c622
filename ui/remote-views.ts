import { viewMethods, type Views } from '../runtime/views/views.js';

/** Views that are somewhere else. `call` carries a method's name and its one argument there, and the answer back. */
export function remoteViews(call: (method: keyof Views, argument: unknown) => Promise<unknown>): Views {
  const methods = viewMethods.map((method) => [method, (argument: unknown) => call(method, argument)]);
  return Object.fromEntries(methods) as Views;
}
