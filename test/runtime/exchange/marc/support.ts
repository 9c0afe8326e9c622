/** MARC as MarcEdit's text, which a test can read, going in and out through the public API. */
import { expect } from 'vitest';
import type { Library } from '../../../../cli/index.js';
import { libraryOf, textOf } from '../../../support/library.js';

export const leader = '00000nam a2200000 a 4500';

/** Each field is a line without its `=`, in which `_` is a blank indicator. */
export function record(...fields: string[]): string {
  const lines = fields.map(
    (field) => `=${field.slice(0, 3)}  ${field.slice(4).replace(/^.?.(?=\$)/, (two) => two.replaceAll('_', '\\'))}`,
  );
  return [...(fields[0].startsWith('LDR') ? [] : [`=LDR  ${leader}`]), ...lines, '', ''].join('\r\n');
}

export async function load(library: Library, file: string, text: string, options = {}) {
  const notes: string[] = [];
  const note = (message: string) => void notes.push(message.replace(/^in.mrk: /, ''));
  const outcome = await library.import(file, { name: 'in.mrk', data: Buffer.from(text) }, { note, ...options });
  return { ...outcome, notes };
}

/** Each record's fields, as `record` takes them. */
export async function exported(library: Library, file = 'Books'): Promise<string[][]> {
  const records = (await textOf(library.export(file, { format: 'mrk' }))).trim().split('\r\n\r\n');
  const fieldOf = (line: string) =>
    `${line.slice(1, 4)} ${line.slice(6).replace(/^.?.(?=\$)/, (two) => two.replaceAll('\\', '_'))}`;
  return records.map((text) => text.split('\r\n').slice(1).map(fieldOf));
}

export function books(header: string, rest = ''): string {
  return `system Test file Books #1 { header { key #1 id : text(10) marc "001" ${header} } ${rest} }`;
}

export const source = '#49 source : text optional marc "record"';

/** A library with these records in Books, which must give no fault. */
export async function loaded(definition: string, ...records: string[][]) {
  const library = await libraryOf(definition);
  const { faults, notes } = await load(library, 'Books', records.map((fields) => record(...fields)).join(''));
  expect(faults).toEqual([]);
  return { library, notes };
}
