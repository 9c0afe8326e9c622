/** What adding a record and editing one have in common. */
import { invalid } from '../../runtime/transactions/answers.js';
import type { FieldOutline, FileOutline, TransactionOutline } from '../../runtime/views/outline-views.js';
import type { Ran } from '../../runtime/views/views.js';
import { faultIn } from '../forms/inputs.js';
import { named } from '../shell/outline.js';
import { formWords } from '../words/forms.js';

/** What is wrong: with some of the boxes, by name, or else with the whole. */
export interface Faults {
  readonly errors?: ReadonlyMap<string, string>;
  readonly message?: string;
}

export function faultsIn(message: string, fields: readonly FieldOutline[]): Faults {
  const [field, fault = message] = faultIn(message, fields);
  return field ? { errors: new Map([[field.name, fault]]) } : { message };
}

/** The fields that a person edits. Each is optional only if the record can be without it. */
export function editedFields(file: FileOutline, change: TransactionOutline): FieldOutline[] {
  return change.inputs
    .filter(({ name }) => !file.keys.includes(name))
    .map((input) => ({ ...input, optional: named(file.fields, input.name)?.optional ?? true, default: undefined }));
}

/** What stands in for an answer when nothing was sent, because the user must first say which record an input means. */
export function unclearAnswer(input: string): Ran {
  return { answer: invalid(`${input}: ${formWords.chooseWhich}`, input), lines: [], areSentences: [], changes: [] };
}
