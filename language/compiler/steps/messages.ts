/** Character record maps: what a transaction or the customer message takes in. */
import { AstUtils } from 'langium';
import { limits } from '../../../runtime/limits.js';
import type { MapEntry, Message } from '../../../runtime/tables/transactions.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at, firstWord } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import type { Compilation } from '../compilation.js';
import { fieldsIn, fieldsTaken, impliedName, inputsOf, suppliedBy } from '../../names/outline.js';
import { checkGivenCanBeShown } from './given-inputs.js';

interface CheckedMapEntry extends MapEntry {
  readonly node: ast.Field;
  readonly written: ast.MapEntry;
}

interface CheckedMap {
  readonly map: ast.InputMap;
  readonly entries: readonly CheckedMapEntry[];
}

export function lowerMessage(compilation: Compilation, node: ast.Transaction | ast.Customer, file: ast.File): Message {
  const { problems } = compilation;
  const errors = problems.errors;
  const givenMaps = node.maps.filter(({ word }) => word === 'given');
  const given = entriesOf(compilation, file, givenMaps, []);
  const inputMaps = node.maps.filter(({ word }) => word === 'input');
  const plainMaps = problems.distinct(
    inputMaps.filter(({ libraries }) => libraries.length === 0),
    ({ word }) => word,
    (map) => problems.report('stated-twice', firstWord(map), quoted('input')),
  );
  const withEntries = (map: ast.InputMap): CheckedMap => ({ map, entries: entriesOf(compilation, file, [map], given) });
  const plain = plainMaps.map(withEntries).at(0);
  const byLibrary = inputMaps.filter(({ libraries }) => libraries.length > 0).map(withEntries);
  const maps = plain ? [plain, ...byLibrary] : byLibrary;
  checkLibraries(compilation, inputMaps, 'input');

  if (problems.errors === errors && !compilation.doubtful.has(file)) {
    checkGiven(compilation, node, given);
    if (ast.isTransaction(node) && problems.errors === errors && !isCustomerInDoubt(compilation, node))
      checkGivenCanBeShown(compilation, node);
    for (const { map, entries } of maps) checkKeysToHand(compilation, entries, fieldsTaken([...givenMaps, map], file));
    for (const { map, entries } of byLibrary) {
      const missing = missingFrom(compilation, entries, plain?.entries ?? [], file);
      if (missing.length > 0) problems.report('missing-input', firstWord(map), map.libraries[0], missing);
    }
  }
  const bare = (entries: readonly CheckedMapEntry[]): MapEntry[] =>
    entries.map(({ field, optional, subfield }) => ({ field, optional, subfield }));
  return {
    file: file.number,
    given: bare(given),
    maps: [
      { entries: bare(plain?.entries ?? []) },
      ...byLibrary.flatMap(({ map, entries }) => map.libraries.map((library) => ({ library, entries: bare(entries) }))),
    ],
  };
}

/** Each library that `input for` or `output for` names must have a possible number, and only one map. */
export function checkLibraries(
  { problems }: Compilation,
  maps: readonly (ast.InputMap | ast.OutputMap)[],
  word: 'input' | 'output',
): void {
  const seen = new Set<number>();
  for (const map of maps) {
    for (const [index, library] of map.libraries.entries()) {
      const place = at(map, 'libraries', index);
      if (!seen.has(library)) problems.within(library, 0, limits.libraryNumber, place, "A library's number");
      else problems.report('stated-twice', index === 0 ? firstWord(map) : place, quoted(`${word} for ${library}`));
      seen.add(library);
    }
  }
}

function entriesOf(
  { problems, descriptors }: Compilation,
  file: ast.File,
  maps: readonly ast.InputMap[],
  given: readonly CheckedMapEntry[],
): CheckedMapEntry[] {
  const seen = new Set(given.map(({ node }) => node));
  return maps.flatMap(({ word, entries, separators }) =>
    entries.flatMap((written, index) => {
      const input = problems.resolve(written.input, { owner: file.name });
      return (input ? fieldsIn(input) : []).map((node, place) => {
        if (seen.has(node)) problems.report('stated-twice', written.input, quoted(node.name));
        else if (descriptors.get(node)?.isInternal) {
          problems.report('wrong-field', written.input, node.name, "it is 'internal', so no request may give it");
        }
        seen.add(node);
        const subfield = word === 'input' && (place > 0 || separators[index - 1] === '-');
        return { field: node.number ?? 0, optional: written.optional, subfield, node, written };
      });
    }),
  );
}

/** A terminal has only the library, the last customer message and the record last shown to give. */
function checkGiven(
  compilation: Compilation,
  node: ast.Transaction | ast.Customer,
  given: readonly CheckedMapEntry[],
): void {
  if (given.length === 0) return;
  const customer = ast.isCustomer(node) ? undefined : node.$container.declarations.find(ast.isCustomer);
  if (ast.isTransaction(node) && isCustomerInDoubt(compilation, node)) return;
  const known = new Set(['library', ...[...(customer ? inputsOf(customer) : [])].map(({ name }) => name)]);
  for (const { node: field, written } of given) {
    if (known.has(field.name) || (ast.isTransaction(node) && isEverShown(field, node.$container))) continue;
    compilation.problems.report('unknown-given', written.input, field.name);
  }
}

/** Whether a mistake leaves it unknown what the customer message supplies. */
function isCustomerInDoubt({ doubtful }: Compilation, { $container: definition }: ast.Transaction): boolean {
  const customer = definition.declarations.find(ast.isCustomer);
  if (customer?.file.ref && doubtful.has(customer.file.ref)) return true;
  return customer?.maps.some(({ entries }) => entries.some(({ input }) => !input.ref)) === true;
}

function isEverShown({ name, $container: group }: ast.Field, definition: ast.Definition): boolean {
  return AstUtils.streamAllContents(definition)
    .filter(ast.isColumn)
    .some(({ label, value }) => {
      const shown = label ?? impliedName(value);
      return shown === name || (ast.isGroup(group) && label === undefined && shown === group.name);
    });
}

/** An input that goes `through` another file needs that file's keys in the same message. */
function checkKeysToHand(
  { problems }: Compilation,
  entries: readonly CheckedMapEntry[],
  taken: ReadonlySet<ast.Field>,
): void {
  for (const { node, written } of entries) {
    const absent = node.options.find(ast.isThrough)?.keys.find(({ ref }) => ref && !taken.has(ref));
    if (!absent) continue;
    problems.report(
      'wrong-field',
      written.input,
      node.name,
      `it is looked up by '${absent.$refText}', which is not an input`,
    );
  }
}

/** The inputs that the steps count on, and that a library's map does not always supply. */
function missingFrom(
  { descriptors }: Compilation,
  entries: readonly CheckedMapEntry[],
  plain: readonly CheckedMapEntry[],
  file: ast.File,
): string[] {
  const required = (map: readonly CheckedMapEntry[]): ast.Field[] =>
    map.filter(({ optional }) => !optional).map(({ node }) => node);
  const supplied = new Set(required(entries).flatMap((field) => [field, suppliedBy(field, file)]));
  const needed = required(plain).map((field) => suppliedBy(field, file) ?? field);
  const isDropped = (field: ast.Field): boolean => descriptors.get(field)?.isDropped === true;
  return needed.filter((field) => !supplied.has(field) && !isDropped(field)).map(({ name }) => name);
}
