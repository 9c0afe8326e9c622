/** `carrel/runtime`: everything but the compiler. */
import type { CompiledTables, Library, OpenOptions } from './api.js';
import { openPublic } from './public-library.js';

export { CarrelError } from '../errors.js';
export type { Answer } from '../transactions/answers.js';
export type { CompiledTables, Library, OpenOptions };

/** Opens the data of a compiled definition. */
export function open(tables: CompiledTables, options: OpenOptions = {}): Promise<Library> {
  return openPublic(tables, options);
}
