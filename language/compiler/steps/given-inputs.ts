/** Warns of a transaction that waits for a value from the record last shown, where nothing can show it first. */
import { AstUtils, type AstNode } from 'langium';
import * as ast from '../../generated/ast.js';
import type { Compilation } from '../compilation.js';
import { fieldsIn, impliedName, inputsOf, partOf, perNode, recordName } from '../../names/outline.js';
import { targetOf } from '../../names/uses.js';

export function checkGivenCanBeShown({ problems, descriptors }: Compilation, node: ast.Transaction): void {
  const file = node.file.ref!;
  for (const { field, entry } of neededFromShown(node)) {
    if (columnsReachable(file).has(field.name)) continue;
    const isInMaintenance = partOf(field) !== 'io' && !descriptors.get(field)!.isHidden;
    const records = partOf(field) === 'detail' ? recordName({ file, detail: true }) : file.name;
    problems.report('given-not-shown', entry.input, field.name, file.name, isInMaintenance ? records : undefined);
  }
}

/** The required `given` fields that are neither the library nor the customer's. */
const neededFromShown = perNode((node: ast.Transaction): { field: ast.Field; entry: ast.MapEntry }[] => {
  const customer = node.$container.declarations.find(ast.isCustomer);
  const supplied = new Set(['library', ...[...(customer ? inputsOf(customer) : [])].map(({ name }) => name)]);
  return node.maps
    .flatMap(({ word, entries }) => (word === 'given' ? entries : []))
    .flatMap((entry) => (entry.input?.ref ? fieldsIn(entry.input.ref) : []).map((field) => ({ field, entry })))
    .filter(({ field, entry }) => !entry.optional && !supplied.has(field.name));
});

/** What the file's transactions can show at a terminal, starting from those that need nothing shown before. */
const columnsReachable = perNode((file: ast.File): ReadonlySet<string> => {
  const transactions = file.$container.declarations.filter(ast.isTransaction);
  const waiting = new Set(transactions.filter((transaction) => transaction.file?.ref === file));
  const shown = new Set<string>();
  for (let before = Infinity; waiting.size < before;) {
    before = waiting.size;
    for (const transaction of waiting) {
      if (!neededFromShown(transaction).every(({ field }) => shown.has(field.name))) continue;
      waiting.delete(transaction);
      for (const name of columnsOf(transaction)) shown.add(name);
    }
  }
  return shown;
});

/** With those of the steps that it runs. */
function columnsOf(transaction: ast.Transaction): string[] {
  const names: string[] = [];
  const reached = new Set<AstNode>([transaction]);
  for (const declaration of reached) {
    for (const node of AstUtils.streamAllContents(declaration)) {
      if (ast.isDo(node) && node.routine?.ref) reached.add(node.routine.ref);
      if (ast.isColumn(node) && node.value) names.push(...namesOf(node));
    }
  }
  return names;
}

function namesOf({ label, value }: ast.Column): string[] {
  const target = targetOf(value);
  if (label === undefined && ast.isGroup(target)) return fieldsIn(target).map(({ name }) => name);
  const name = label ?? impliedName(value);
  return name === undefined ? [] : [name];
}
