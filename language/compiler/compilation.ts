/**
 * What the parts of the compiler share. Checking and lowering are one pass, so that the two cannot disagree: each
 * function gives its piece of the tables, or reports why not and gives undefined. Whoever gets undefined says no more.
 */
import type { AstNode } from 'langium';
import { outcomes, type CodeTable, type Descriptor, type FileTable } from '../../runtime/tables/descriptors.js';
import type { ValueType } from '../../runtime/values/constraints.js';
import type { Expression } from '../../runtime/tables/expressions.js';
import type { Parameter } from '../../runtime/tables/reports.js';
import type { SearchLanguage } from '../../runtime/tables/search.js';
import { Problems } from '../diagnostics/problems.js';
import type * as ast from '../generated/ast.js';

export type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** A type with its size, and the options of the declared types that it came through, outermost last. */
export interface SizedType {
  readonly type: ValueType;
  /** `length`. */
  readonly length: number;
  readonly inherited: readonly ast.Option[];
}

const outcomeMeanings = ['as asked', 'on the alternate day', 'near the day asked for', 'near the alternate day'];

export class Compilation {
  readonly problems = new Problems();
  readonly codes = new Map<string, CodeTable>([
    ['Outcome', { name: 'Outcome', entries: outcomes.map((code, at) => ({ code, meaning: outcomeMeanings[at] })) }],
  ]);
  /** Undefined for a declaration that is broken. */
  readonly types = new Map<ast.TypeDeclaration, SizedType | undefined>();
  /** What a field of each sound type would be like. */
  readonly typeDescriptors = new Map<ast.TypeDeclaration, Descriptor>();
  /** A field whose type is broken has none. */
  readonly descriptors = new Map<ast.Field, Mutable<Descriptor>>();
  readonly files = new Map<ast.File, FileTable>();
  /** The sides of comparisons that are lists. */
  readonly lists = new Set<Expression>();
  readonly parameters = new Map<ast.Parameter, Parameter>();
  /** The type of each variable that holds a value, not a record. An editor shows it. */
  readonly variables = new Map<AstNode, ValueType>();
  /** Files that have a mistake, so that what is said about them elsewhere cannot be judged. */
  readonly doubtful = new Set<ast.File>();
  articles?: readonly string[];
  language?: SearchLanguage;
}

/** The list, if nothing in it was refused. */
export function complete<T>(parts: readonly (T | undefined)[]): T[] | undefined {
  return parts.includes(undefined) ? undefined : (parts as T[]);
}

export function present<T>(parts: readonly (T | undefined)[]): T[] {
  return parts.filter((part) => part !== undefined);
}
