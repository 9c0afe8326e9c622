/** The shape of a role, and that all it grants is there. */
import * as v from 'valibot';
import { duties, type FileGrant, type RoleTable } from '../roles.js';
import type { Tables } from '../tables.js';
import { distinct, insist, isInRecord } from './directory.js';
import { doc, label, maybeTrue, object, words } from './shapes.js';

export const role = object<RoleTable>({
  name: words,
  doc,
  label,
  isPublic: maybeTrue,
  transactions: v.array(words),
  files: v.array(object<FileGrant>({ name: words, fields: v.optional(v.array(words)) })),
  reports: v.array(words),
  duties: v.array(v.picklist(duties)),
});

/** The names of the fields of each kind of record, by the name of that kind. */
function fieldsByRecord({ files }: Tables): Map<string, string[]> {
  const records = new Map<string, string[]>();
  for (const { name, detail, fields } of files) {
    const namesIn = (part: 'header' | 'detail'): string[] =>
      fields.filter((field) => isInRecord(field, part)).map((field) => field.name);
    records.set(name, namesIn('header'));
    if (detail) records.set(`${name}.${detail.name}`, namesIn('detail'));
  }
  return records;
}

export function checkRoles(tables: Tables): void {
  const { roles = [], transactions, reports } = tables;
  const records = fieldsByRecord(tables);
  const isRunnable = (name: string): boolean =>
    transactions.some((table) => table.name === name) ||
    records.has(/^(.+)\.(?:add|change|delete|show|list)$/.exec(name)?.[1] ?? '');
  distinct(roles, 'name');
  for (const table of roles) {
    if (table.isPublic) {
      insist(table === roles.find(({ isPublic }) => isPublic), table, 'another role is public too');
      insist(table.duties.length === 0, table, 'the public can have no duties');
    }
    for (const name of table.transactions) insist(isRunnable(name), table, `there is no transaction ${name}`);
    for (const name of table.reports) {
      const isDeclared = reports.some((report) => report.name === name);
      insist(isDeclared, table, `there is no report ${name}`);
    }
    for (const file of table.files) {
      const fields = records.get(file.name);
      insist(fields, file, `there is no file ${file.name}`);
      for (const name of file.fields ?? []) insist(fields.includes(name), file, `${file.name} has no field ${name}`);
    }
  }
}
