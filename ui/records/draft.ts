/**
 * The edits to one record. Only the fields that were touched are sent, each with the value that it was edited from. So
 * another desk's changes to other fields are kept, and a change to the same field is never overwritten unseen.
 */
import type { FieldValue } from '../../runtime/transactions/answers.js';
import type { FieldOutline } from '../../runtime/views/outline-views.js';
import type { ShownRecord } from '../../runtime/views/views.js';
import type { HowEntered } from '../forms/combobox.js';
import { boxText, type Inputs } from '../forms/inputs.js';
import { ownValue } from '../parts/own-value.js';
import type { KeptWork } from '../shell/kept.js';

interface Edit {
  readonly text: string;
  readonly isTyped: boolean;
  /** What the record held when the edit was begun. Null stands for no value. */
  readonly from: FieldValue | null;
}

function storedIn(record: ShownRecord, name: string): FieldValue | null {
  return ownValue(record.values, name) ?? null;
}

export class Draft implements KeptWork {
  isOpen = false;
  private readonly edits = new Map<string, Edit>();

  get isUnsent(): boolean {
    return this.edits.size > 0;
  }

  get typed(): Set<string> {
    return new Set([...this.edits].flatMap(([name, { isTyped }]) => (isTyped ? [name] : [])));
  }

  /** What each edited field is believed to hold. */
  get expected(): Record<string, FieldValue | null> {
    return Object.fromEntries([...this.edits].map(([name, { from }]) => [name, from]));
  }

  isEdited(name: string): boolean {
    return this.edits.has(name);
  }

  /** A box that has not been touched follows the record. */
  inputs(record: ShownRecord, fields: readonly FieldOutline[]): Inputs {
    const textOf = (field: FieldOutline): string =>
      this.edits.get(field.name)?.text ?? boxText(ownValue(record.values, field.name), field);
    return Object.fromEntries(fields.map((field) => [field.name, textOf(field)]));
  }

  enter(record: ShownRecord, field: FieldOutline, text: string, how: HowEntered): void {
    const { from } = this.edits.get(field.name) ?? { from: storedIn(record, field.name) };
    if (text === boxText(ownValue(record.values, field.name), field)) this.edits.delete(field.name);
    else this.edits.set(field.name, { text, isTyped: how === 'typed', from });
  }

  /** The edited fields that another desk has since given a different value. */
  conflicts(record: ShownRecord, fields: readonly FieldOutline[]): FieldOutline[] {
    return fields.filter((field) => {
      const edit = this.edits.get(field.name);
      const stored = storedIn(record, field.name);
      return edit !== undefined && JSON.stringify(edit.from) !== JSON.stringify(stored);
    });
  }

  keepMine(record: ShownRecord, name: string): void {
    const edit = this.edits.get(name);
    if (edit) this.edits.set(name, { ...edit, from: storedIn(record, name) });
  }

  useTheirs(name: string): void {
    this.edits.delete(name);
  }

  /** Forgets the edits that were `sent` and are now stored. Any that has been made since stays, and starts from `stored`. */
  noteSaved(sent: Inputs, stored: ShownRecord): void {
    for (const [name, { text }] of this.edits) {
      if (text === ownValue(sent, name)) this.edits.delete(name);
      else this.keepMine(stored, name);
    }
  }

  close(): void {
    this.edits.clear();
    this.isOpen = false;
  }
}
