/** Which options suit which fields, and which cannot stand together. */
import type { ValueKind, ValueType } from '../../../runtime/values/constraints.js';
import { byPlace } from '../../diagnostics/problem.js';
import { firstWord } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { partOf } from '../../names/outline.js';
import type { Compilation } from '../compilation.js';
import { optionName } from './types.js';

/** By {@link optionName}. */
export type FieldOptions = ReadonlyMap<string, ast.Option>;

const kindsFor: Readonly<Record<string, readonly [words: string, ...kinds: ValueKind[]] | undefined>> = {
  auto: ['whole numbers', 'number'],
  check: ['whole numbers and text', 'number', 'text'],
  filing: ['text', 'text'],
  fixed: ['text, codes and whole numbers', 'text', 'code', 'number'],
  bits: ['numbers, dates, flags and codes', 'number', 'decimal', 'money', 'date', 'time', 'datetime', 'flag', 'code'],
  after: ['dates', 'date'],
  before: ['dates', 'date'],
  typed: ['dates and times, where it gives a picture', 'date', 'time', 'datetime'],
  'typed upper': ['text and codes', 'text', 'code'],
  'typed isbn': ['text', 'text'],
  shown: ['dates, times and whole numbers, where it gives a picture', 'date', 'time', 'datetime', 'number'],
  'shown upper': ['text and codes', 'text', 'code'],
  'shown decoded': ['codes', 'code'],
};

const storedOnly = new Set(['auto', 'bits', 'fixed', 'after', 'before', 'internal']);
const messagesOnly = new Set(['dropped', 'through']);
const notForKeys = new Set(['optional', 'repeated', 'after', 'before']);

const conflicts = [
  ...['default', 'auto', 'bits', 'fixed', 'after', 'before', 'through'].map((other) => ['repeated', other]),
  ['auto', 'default'],
  ['auto', 'optional'],
  ['fixed', 'bits'],
  ['after', 'before'],
];

/** Reports the options that do not belong, and gives the rest. */
export function suitableOptions(
  { problems }: Compilation,
  owner: ast.Field | ast.TypeDeclaration,
  type: ValueType,
  stated: readonly ast.Option[],
): FieldOptions {
  const options = new Map(stated.map((option) => [optionName(option), option]));
  // A type's option that is wrong only for this field is marked where the field names the type.
  const placeOf = (option: ast.Option): ast.Type | ReturnType<typeof firstWord> =>
    option.$container === owner ? firstWord(option) : owner.type;

  for (const [name, option] of options) {
    const [kindWords, ...kinds]: readonly string[] = kindsFor[name] ?? [];
    const misplaced = ast.isField(owner) ? placeFor(name, owner, options) : undefined;
    if (kindWords && !kinds.includes(type.kind)) problems.report('wrong-option', firstWord(option), name, kindWords);
    else if (ast.isTypeDeclaration(option.$container) && namesFields(option)) {
      problems.report('wrong-option', firstWord(option), name, 'a field, not a type, where it names other fields');
    } else if (ast.isField(owner) && owner.key && notForKeys.has(name)) {
      problems.report('conflicting-options', placeOf(option), 'key', name);
    } else if (misplaced) problems.report('wrong-option', placeOf(option), name, misplaced);
    else continue;
    options.delete(name);
  }
  for (const pair of conflicts) {
    if (!pair.every((name) => options.has(name))) continue;
    const both = pair.map((name) => options.get(name)!);
    const inherited = both.every((option) => option.$container !== owner);
    both.sort(
      (a, b) => Number(a.$container === owner) - Number(b.$container === owner) || byPlace(a.$cstNode!, b.$cstNode!),
    );
    problems.report(
      'conflicting-options',
      inherited ? firstWord(both[1]) : placeOf(both[1]),
      both[0].word,
      both[1].word,
    );
    options.delete(both[1].word);
  }
  return options;
}

/** Whether an option of this name could be added to those that the owner has. `kind` is its type's, if that is known. */
export function mayAdd(name: string, owner: ast.Field | ast.TypeDeclaration, kind: ValueKind | undefined): boolean {
  const has = (other: string): boolean => owner.options.some((option) => optionName(option) === other);
  const isFor = (option: string): boolean => !kind || (kindsFor[option]?.includes(kind, 1) ?? true);
  const forms = [name, ...Object.keys(kindsFor).filter((form) => form.startsWith(`${name} `))];
  if (!forms.some((form) => isFor(form) && !has(form))) return false;
  if (conflicts.some((pair) => pair.includes(name) && pair.some(has))) return false;
  if (ast.isTypeDeclaration(owner)) return !['through', 'after', 'before'].includes(name);
  return !(owner.key && notForKeys.has(name)) && !placeFor(name, owner, new Map());
}

function placeFor(name: string, field: ast.Field, options: FieldOptions): string | undefined {
  const inMessages = partOf(field) === 'io';
  if (inMessages && storedOnly.has(name)) return 'stored fields, not those in io';
  if (!inMessages && messagesOnly.has(name)) return 'fields in io';
  if (name === 'repeated' && ast.isGroup(field.$container)) return 'fields outside a group';
  const isRepeated = options.has('repeated') || field.options.some(ast.isRepeated);
  return (name === 'separator' || name === 'terminator') && !isRepeated ? 'repeated fields' : undefined;
}

function namesFields(option: ast.Option): boolean {
  if (ast.isReferences(option)) return option.keys.length > 0;
  return ast.isCheck(option) ? option.fields.length > 0 : ast.isThrough(option) || ast.isDisplacement(option);
}
