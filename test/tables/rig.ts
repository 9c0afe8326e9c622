/** Editing compiled tables. */

/** A copy that a test may edit, as someone would with a text editor. */
export type Editable = any;

export function editable(tables: unknown): Editable {
  return JSON.parse(JSON.stringify(tables));
}

export function fieldOf(tables: Editable, file: string, name: string): Editable {
  return tables.files
    .find((each: Editable) => each.name === file)
    .fields.find((each: Editable) => each.EFLDNAM === name);
}
