/** The options that name other fields. They are checked once every field has its descriptor. */
import type { Reference } from 'langium';
import type { Descriptor } from '../../../runtime/tables/descriptors.js';
import * as ast from '../../generated/ast.js';
import { fieldsOf, keysOf, partOf, suppliedBy } from '../../names/outline.js';
import { complete, type Compilation, type Mutable } from '../compilation.js';
import type { FieldOptions } from './option-rules.js';
import { sameType, typeWords } from './types.js';

interface Link {
  readonly compilation: Compilation;
  readonly file: ast.File;
  readonly node: ast.Field;
  readonly field: Mutable<Descriptor>;
  readonly optionsOf: ReadonlyMap<ast.Field, FieldOptions>;
}

export function linkFields(compilation: Compilation, file: ast.File, optionsOf: Link['optionsOf']): void {
  for (const node of fieldsOf(file)) {
    const field = compilation.descriptors.get(node);
    if (!field) continue;
    const link = { compilation, file, node, field, optionsOf };
    for (const option of optionsOf.get(node)!.values()) {
      if (ast.isReferences(option)) linkReferences(link, option);
      else if (ast.isThrough(option)) linkThrough(link, option);
      else if (ast.isDisplacement(option)) linkDisplacement(link, option);
      else if (ast.isCheck(option)) linkCheck(link, option);
      else if (ast.isCard(option) && field.terminator) checkRunsOn(link, option);
    }
  }
}

/** A field with a terminator takes as many cards as it needs, so nothing can come after it. */
function checkRunsOn({ compilation, file, node }: Link, option: ast.Card): void {
  const inTheWay = fieldsOf(file).find((other) => {
    const { card, terminator } = compilation.descriptors.get(other) ?? {};
    if (!card || other === node || partOf(other) !== partOf(node)) return false;
    return card.card > option.card || (card.card === option.card && terminator && other.number! < node.number!);
  });
  if (!inTheWay) return;
  const reason = `'${node.name}' runs on to further cards until its terminator, so '${inTheWay.name}' cannot use them.`;
  compilation.problems.report('invalid-option', option, reason);
}

/** A field of the same record, counting the header's keys as a detail's too. A message may hold any field. */
function sibling({ compilation, file, node }: Link, reference: Reference<ast.Field>): ast.Field | undefined {
  const { problems, descriptors } = compilation;
  const other = problems.resolve(reference, { owner: file.name });
  if (!other || !descriptors.has(other)) return undefined;
  const part = partOf(node);
  if (part === 'io' || partOf(other) === part || (partOf(other) === 'header' && other.key)) return other;
  return problems.report('wrong-field', reference, other.name, 'it is not in the same record');
}

/** The numbers of `fields`, if they can be the keys of a header of `target`. */
function asKeys(
  { compilation, node }: Link,
  option: ast.References | ast.Through,
  target: ast.File,
  fields: readonly ast.Field[] | undefined,
): number[] | undefined {
  const { problems, descriptors, doubtful } = compilation;
  if (!fields || doubtful.has(target)) return undefined;
  const keys = keysOf(target, 'header');
  const names = keys.map(({ name }) => name);
  if (keys.length !== fields.length) return problems.report('wrong-keys', option.file, target.name, names);
  for (const [index, field] of fields.entries()) {
    const { type } = descriptors.get(field)!;
    const wanted = descriptors.get(keys[index])!.type;
    const place = option.keys[index] ?? (option.$container === node ? option.file : node.type);
    if (!sameType(type, wanted) || (type.repeated && fields.length > 1)) {
      const reason = `it is ${typeWords(type)}, and the key '${names[index]}' of ${target.name} is ${typeWords(wanted)}`;
      return problems.report('wrong-field', place, field.name, reason);
    }
    const [isIsbn, namesIsbn] = [field, keys[index]].map((one) => descriptors.get(one)!.onInput.check?.asIsbn13);
    if (namesIsbn && !isIsbn && ast.isReferences(option)) {
      const reason = `the key '${names[index]}' of ${target.name} is 'typed isbn', so it must be too`;
      return problems.report('wrong-field', place, field.name, reason);
    }
  }
  return fields.map(({ number }) => number ?? 0);
}

function linkReferences(link: Link, option: ast.References): void {
  const { compilation, node, field } = link;
  const target = compilation.problems.resolve(option.file, 'file');
  if (!target) return;
  const fields = option.keys.length > 0 ? complete(option.keys.map((key) => sibling(link, key))) : [node];
  const keys = asKeys(link, option, target, fields);
  if (!keys) return;
  if (fields!.includes(node)) field.references = { file: target.number, keys };
  else
    compilation.problems.report('invalid-option', option, `The keys in brackets must include '${node.name}' itself.`);
}

function linkThrough(link: Link, option: ast.Through): void {
  const { compilation, file, node, field } = link;
  const { problems, descriptors } = compilation;
  const target = problems.resolve(option.file, 'file');
  if (!target) return;
  const keys = asKeys(link, option, target, complete(option.keys.map((key) => sibling(link, key))));
  const fetch = problems.resolve(option.fetch, { owner: target.name });
  if (!keys || !fetch) return;
  const gives = suppliedBy(node, file);
  const refuse = (reason: string): undefined => problems.report('wrong-field', option.fetch, fetch.name, reason);
  if (partOf(fetch) !== 'header') return refuse(`it is not in the header of ${target.name}`);
  if (!gives || gives === node) return refuse(`${file.name} needs another field of that name to take its value`);
  const from = descriptors.get(fetch)?.type;
  const to = descriptors.get(gives)?.type;
  if (from && to && (!sameType(from, to) || from.repeated !== to.repeated)) {
    return refuse(`it is ${typeWords(from)} in ${target.name}, but ${typeWords(to)} in ${file.name}`);
  }
  const through = { file: target.number, keys, fetch: fetch.number ?? 0, gives: gives.number ?? 0 };
  field.onInput = { ...field.onInput, through };
}

function linkDisplacement(link: Link, option: ast.Displacement): void {
  const { compilation, field, optionsOf } = link;
  const from = sibling(link, option.from);
  if (!from) return;
  const isPlain = !['optional', 'repeated', 'after', 'before'].some((name) => optionsOf.get(from)!.has(name));
  if (compilation.descriptors.get(from)!.type.kind === 'date' && isPlain) {
    field.packing = { kind: 'displacement', from: from.number ?? 0, backwards: option.word === 'before' };
  } else {
    const reason = 'days are counted from a date that is always there, and is not itself counted from another';
    compilation.problems.report('wrong-field', option.from, from.name, reason);
  }
}

function linkCheck(link: Link, option: ast.Check): void {
  const { problems, descriptors } = link.compilation;
  for (const reference of option.fields) {
    const other = sibling(link, reference);
    if (!other) continue;
    const { type, low } = descriptors.get(other)!;
    if (other === link.node || type.kind !== 'number' || type.repeated || (low ?? 0) < 0) {
      problems.report('wrong-field', reference, other.name, 'a check digit covers other whole numbers, never negative');
    }
  }
}
