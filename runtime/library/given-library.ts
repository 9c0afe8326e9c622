import type { Executor } from '../transactions/executor.js';
import { libraryInput } from '../transactions/inputs.js';

/** Whether a transaction takes the number of the caller's library. */
export function isGivenLibrary({ procedures, evaluator: { schema } }: Executor, name: string): boolean {
  const procedure = procedures.get(name);
  return procedure?.given.some(({ field }) => schema.field(procedure.file, field).name === libraryInput) ?? false;
}
