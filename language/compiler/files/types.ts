/** Types as they are written: built in, declared, or a list of codes. */
import { limits } from '../../../runtime/limits.js';
import { filingRules, type CodeTable, type Filing } from '../../../runtime/tables/descriptors.js';
import type { ValueType } from '../../../runtime/values/constraints.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at, firstWord } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import type { Compilation, SizedType } from '../compilation.js';

const moneyDigits = 14;

export function sameType(a: ValueType, b: ValueType): boolean {
  return a.kind === b.kind && a.places === b.places && a.codes === b.codes;
}

/** In a librarian's words. */
export function typeWords({ kind, codes, repeated }: ValueType): string {
  const words = {
    text: 'text',
    number: 'a whole number',
    decimal: 'a decimal',
    money: 'money',
    date: 'a date',
    time: 'a time',
    datetime: 'a date and time',
    flag: 'true or false',
    code: `a code of ${codes}`,
  }[kind];
  return repeated ? `a list (each ${words})` : words;
}

/** `codeName` names the table if the type is a list of codes. Only a stored number must state its size. */
export function sizedType(
  compilation: Compilation,
  node: ast.Type,
  codeName: string,
  needsSize = true,
): SizedType | undefined {
  if (ast.isCodeType(node)) return codeType(compilation, codeTable(compilation, node, codeName));
  const { problems } = compilation;
  const target = problems.resolve(node.target, 'type');
  if (!target) return undefined;
  if (node.detail || ast.isFile(target)) return problems.report('invalid-type', node, 'A record cannot be used here.');
  if (node.sizes.length > 0 && !(ast.isBuiltin(target) && ['text', 'number', 'decimal'].includes(target.name))) {
    return problems.report('invalid-type', node, `${quoted(target.name)} takes no size.`);
  }
  if (ast.isTypeDeclaration(target)) return declaredType(compilation, target);
  return builtinType(compilation, node, target.name, needsSize);
}

function builtinType(
  compilation: Compilation,
  node: ast.NamedType,
  name: string,
  needsSize: boolean,
): SizedType | undefined {
  const { problems } = compilation;
  const [size, places] = node.sizes as (number | undefined)[];
  const sized = (type: ValueType, length: number): SizedType => ({ type, length, inherited: [] });
  const fits = (most: number, what: string): boolean =>
    size === undefined || problems.within(size, 1, most, at(node, 'sizes'), what);
  const advise = (advice: string): undefined => problems.report('invalid-type', node, advice);
  switch (name) {
    case 'text':
      if (places !== undefined) return advise('Text has one size, as in text(60).');
      return fits(limits.recordBytes, 'The length of text') ? sized({ kind: 'text' }, size ?? 0) : undefined;
    case 'number':
      if (places !== undefined) return advise('A number is whole. For places, use decimal(5, 2).');
      if (size === undefined && needsSize) return advise('Say how many digits, as in number(6).');
      if (!fits(limits.numberDigits, 'The number of digits')) return undefined;
      return sized({ kind: 'number' }, size ?? limits.numberDigits);
    case 'decimal':
      if (size === undefined || places === undefined) return advise('Give digits and places, as in decimal(5, 2).');
      if (!fits(limits.numberDigits, 'The number of digits')) return undefined;
      if (!problems.within(places, 1, size, at(node, 'sizes', 1), 'The number of places')) return undefined;
      return sized({ kind: 'decimal', places }, size);
    case 'money':
      return sized({ kind: 'money', places: 2 }, moneyDigits);
    case 'date':
      return sized({ kind: 'date' }, 10);
    case 'time':
      return sized({ kind: 'time' }, 5);
    case 'datetime':
      return sized({ kind: 'datetime' }, 16);
    case 'flag':
      return sized({ kind: 'flag' }, 1);
    default:
      return codeType(compilation, compilation.codes.get(name)!);
  }
}

export function declaredType(compilation: Compilation, declaration: ast.TypeDeclaration): SizedType | undefined {
  const { types, problems } = compilation;
  const chain = new Set<ast.TypeDeclaration>();
  for (let link: unknown = declaration; ast.isTypeDeclaration(link) && !types.has(link);) {
    if (chain.has(link) || chain.size > limits.expressionDepth) {
      if (chain.has(link)) problems.report('circular', at(link, 'name'), link.name);
      else problems.report('too-deep', at(declaration, 'name'), limits.expressionDepth);
      for (const broken of chain) types.set(broken, undefined);
      return undefined;
    }
    chain.add(link);
    link = ast.isNamedType(link.type) ? link.type.target.ref : undefined;
  }
  for (const link of [...chain].reverse()) {
    const base = sizedType(compilation, link.type, link.name);
    types.set(link, base && { ...base, inherited: overlaid(compilation, base.inherited, link.options) });
  }
  return types.get(declaration);
}

/** Options that say different things under one keyword may stand together, as `shown upper shown decoded` do. */
export function optionName(option: ast.Option): string {
  return ast.isConversion(option) && option.how ? `${option.word} ${option.how}` : option.word;
}

/** `own` in place of the inherited options of the same names. */
export function overlaid(
  { problems }: Compilation,
  inherited: readonly ast.Option[],
  own: readonly ast.Option[],
): ast.Option[] {
  const stated = problems.distinct(own, optionName, (option) =>
    problems.report('stated-twice', firstWord(option), quoted(optionName(option))),
  );
  const names = new Set(stated.map(optionName));
  return [...inherited.filter((option) => !names.has(optionName(option))), ...stated];
}

function codeType(compilation: Compilation, table: CodeTable): SizedType {
  if (!compilation.codes.has(table.name)) compilation.codes.set(table.name, table);
  const length = table.entries.reduce((most, { code }) => Math.max(most, [...code].length), 0);
  return { type: { kind: 'code', codes: table.name }, length, inherited: [] };
}

function codeTable({ problems }: Compilation, node: ast.CodeType, name: string): CodeTable {
  const entries = new Map<string, string>();
  const gather = (entry: ast.CodeEntry, codeSoFar: string, meaningSoFar: string): void => {
    // A code of digits keeps its leading zeros.
    const code = codeSoFar + (entry.word ?? /^\d+/.exec(entry.$cstNode!.text)![0]);
    const meaning = meaningSoFar + entry.meaning;
    const place = at(entry, entry.word === undefined ? 'digits' : 'word');
    if (entry.entries.length > 0) entry.entries.forEach((child) => gather(child, code, meaning));
    else if (entries.has(code)) problems.report('duplicate-code', place, code);
    else if (code === '' || code !== code.trim()) {
      problems.report('invalid-type', place, 'A code cannot be empty, or start or end with a space.');
    } else entries.set(code, meaning);
  };
  for (const entry of node.entries) gather(entry, '', '');
  return { name, entries: [...entries].map(([code, meaning]) => ({ code, meaning })) };
}

export function filingOf({ problems, articles }: Compilation, node: ast.Filing | undefined): Filing {
  if (!node) return { rule: filingRules[0] };
  const { rule, extras, alphabets } = node;
  const alphabet = alphabets.at(0);
  const numbers = extras.includes('numbers') || undefined;
  if (alphabets.length > 1) problems.report('stated-twice', at(node, 'alphabets', 1), 'The alphabet');
  else if (rule !== 'words' && rule !== 'title' && (numbers || alphabet !== undefined)) {
    problems.report('wrong-option', node, numbers ? 'numbers' : 'alphabet', "the filing rules 'words' and 'title'");
  } else if (alphabet !== undefined && !/^\p{L}{1,64}$/u.test(alphabet)) {
    problems.report('invalid-option', at(node, 'alphabets'), 'List the letters that file after Z, as in "åäö".');
  }
  const marks = extras.includes('marks') || undefined;
  return { rule, articles: rule === 'title' ? articles : undefined, alphabet, numbers, marks };
}
