/** `carrel`: the runtime and the compiler. */
import { CarrelError } from '../runtime/errors.js';
import type { CompiledTables, Library, OpenOptions } from '../runtime/node/api.js';
import { checkedOptions } from '../runtime/node/arguments.js';
import { openPublic } from '../runtime/node/public-library.js';
import { toJsonForm } from '../runtime/tables/json-form.js';
import { compileCondition, compileText } from './compiler.js';

export { CarrelError };
export type { Answer } from '../runtime/transactions/answers.js';
export type { CompiledTables, Library, OpenOptions };

/**
 * Compiles the text of a definition. Its mistakes are thrown as one `CarrelError`, worded as `carrel check` words them.
 * `path` names it in those messages, and says where its calendar files are.
 */
export async function compile(text: string, options: { path?: string } = {}): Promise<CompiledTables> {
  if (typeof text !== 'string') throw new CarrelError('input', "compile: give the definition's text, as a string");
  const { path = 'definition' } = checkedOptions('compile', options, { path: 'string' });
  return toJsonForm((await compileText(text, path)).tables);
}

/** Opens the data of a compiled definition. */
export function open(tables: CompiledTables, options: OpenOptions = {}): Promise<Library> {
  return openPublic(tables, options, compileCondition);
}
