/** The tables as they are saved, stored and handed to programs. Only their descriptors differ from the form in memory. */
import { descriptorOfRow, rowOfDescriptor, type DescriptorRow } from './descriptor-rows.js';
import type { FileTable } from './descriptors.js';
import type { Tables } from './tables.js';

export interface FileJson extends Omit<FileTable, 'fields'> {
  readonly fields: readonly DescriptorRow[];
}

export type JsonForm<Kind extends Tables = Tables> = Omit<Kind, 'files'> & { readonly files: readonly FileJson[] };

export function toJsonForm<Kind extends Tables>(tables: Kind): JsonForm<Kind> {
  return { ...tables, files: tables.files.map((file) => ({ ...file, fields: file.fields.map(rowOfDescriptor) })) };
}

/** For JSON that Carrel wrote. read-tables.ts checks any other first. */
export function fromJsonForm<Kind extends Tables>(json: JsonForm<Kind>): Kind {
  const files = json.files.map((file) => ({ ...file, fields: file.fields.map(descriptorOfRow) }));
  return { ...json, files } as Tables as Kind;
}
