/** What a transaction would delete, in words. */
import type { FileOutline, Outline, TransactionOutline } from '../../runtime/views/outline-views.js';
import type { ShownRecord, Views } from '../../runtime/views/views.js';
import { inputIn, type Inputs } from '../forms/inputs.js';
import { recordOf, typedKeyOf } from '../forms/typed-keys.js';
import { fileNamed, labelIn } from '../shell/outline.js';
import { keyText, recordFacts } from '../shell/record-text.js';
import { deletingWords as words } from '../words/counter.js';

export interface Loss {
  readonly name: string;
  readonly details: readonly string[];
}

export function lossOf(outline: Outline, record: ShownRecord): Loss {
  const name = [`${labelIn(outline.files, record.file)} ${keyText(record)}`, record.label].filter(Boolean).join(': ');
  return { name, details: [recordFacts(outline, record)].filter(Boolean) };
}

/** A record that the steps work out is told by the inputs that lead to it. */
export async function lossesOf(
  views: Views,
  outline: Outline,
  { label, inputs: fields, deletes }: TransactionOutline,
  inputs: Inputs,
): Promise<Loss[]> {
  const valueOf = (input: string): string =>
    inputIn(inputs, input).trim() || (fields.find(({ name }) => name === input)?.default ?? '');

  function describedInputs(): Promise<string[]> {
    const lines = fields
      .filter(({ name, isHidden }) => valueOf(name) !== '' && !isHidden)
      .map(async (field) => {
        const key = typedKeyOf(field, fields, inputs);
        const record = key && (await recordOf(views, key));
        return [`${field.label} ${valueOf(field.name)}`, record?.label].filter(Boolean).join(': ');
      });
    return Promise.all(lines);
  }

  async function told(file: FileOutline, keys: readonly string[]): Promise<Loss> {
    const { record } = await views.record({ file: file.name, keys });
    return record ? lossOf(outline, record) : { name: `${file.label} ${keys.join('/')}`, details: [words.noRecord] };
  }

  // Where one record is named, the rest go with it, and need no words of their own.
  const named = deletes.flatMap((deletion) => {
    const file = fileNamed(outline, deletion.file);
    const keys = deletion.keys?.map(valueOf);
    return file && keys?.every(Boolean) ? [told(file, keys)] : [];
  });
  return named.length > 0 ? Promise.all(named) : [{ name: words.worksOut(label), details: await describedInputs() }];
}
