/** The columns of a transaction's answer, which `output for` and `gives` name without a cross-reference. */
import { AstUtils } from 'langium';
import * as ast from '../generated/ast.js';
import { fieldsIn, perNode } from '../names/outline.js';
import { maintenanceColumnsOf } from '../names/runs.js';

/** The reference that gives `id` or `loan.ref` its name inside braces. */
export function impliedReference(value: ast.Expression | undefined): ast.Name['target'] | undefined {
  return ast.isName(value) ? value.target : ast.isMember(value) ? value.member : undefined;
}

/** Its own, and those of the steps that it runs. */
const columnsOf = perNode((transaction: ast.Transaction): ast.Column[] => {
  const bodies = new Set<ast.Transaction | ast.Routine>([transaction]);
  const columns: ast.Column[] = [];
  for (const body of bodies) {
    for (const node of AstUtils.streamAllContents(body)) {
      if (ast.isColumn(node)) columns.push(node);
      else if (ast.isDo(node) && node.routine?.ref) bodies.add(node.routine.ref);
    }
  }
  return columns;
});

/** What gives each column its name: a field, or else the first column so called. A group gives its subfields' too. */
export const columnNamesOf = perNode((transaction: ast.Transaction): Map<string, ast.Input | ast.Column> => {
  const names = new Map<string, ast.Input | ast.Column>();
  for (const column of columnsOf(transaction)) {
    const reference = column.label === undefined ? impliedReference(column.value) : undefined;
    const name = column.label ?? reference?.$refText;
    if (ast.isInput(reference?.ref)) {
      for (const input of [reference.ref, ...fieldsIn(reference.ref)]) names.set(input.name, input);
    } else if (name !== undefined && !names.has(name)) names.set(name, column);
  }
  return names;
});

/** The same for whatever a scenario runs. */
export function columnNamesOfRun(run: ast.Run): Map<string, ast.Input | ast.Column> {
  const target = run.target?.ref;
  if (ast.isTransaction(target)) return columnNamesOf(target);
  return new Map(maintenanceColumnsOf(run).map((field) => [field.name, field]));
}
