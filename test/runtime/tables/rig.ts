/** Editing compiled tables. */
import { toJsonForm } from '../../../runtime/tables/json-form.js';
import type { Tables } from '../../../runtime/tables/tables.js';

/** A copy that a test may edit, as someone would with a text editor. */
export type Editable = any;

export function editable(tables: Tables): Editable {
  return JSON.parse(JSON.stringify(toJsonForm(tables)));
}

export function fieldOf(tables: Editable, file: string, name: string): Editable {
  return tables.files
    .find((each: Editable) => each.name === file)
    .fields.find((each: Editable) => each.EFLDNAM === name);
}
