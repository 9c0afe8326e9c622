/** The steps that edit one field of a record: `append`, `remove` and `amend`. */
import type { Descriptor } from '../../../runtime/tables/descriptors.js';
import type { FieldChoice, Step } from '../../../runtime/tables/transactions.js';
import { quoted } from '../../diagnostics/catalogue.js';
import * as ast from '../../generated/ast.js';
import { fieldsOf, partOf, recordName } from '../../names/outline.js';
import type { Body } from '../expressions/body.js';
import { converted, stored } from '../expressions/conversions.js';
import { warnIfHidden } from '../expressions/hidden-values.js';
import { memberOf } from '../expressions/names.js';
import { headerOf, tableName } from '../expressions/values.js';
import { lowerRefusal } from './attempts.js';

export function lowerListChange(body: Body, { word, target, value: valueNode }: ast.ListChange): Step | undefined {
  const { problems, descriptors, doubtful } = body.compilation;
  if (!ast.isMember(target)) return problems.report('wrong-arguments', target, word, 'a field, as in item.authors');
  const record = body.record(target.receiver);
  const field = record && memberOf(body, target, record);
  if (!record || !field || doubtful.has(record.file)) return undefined;
  const descriptor = ast.isField(field) ? descriptors.get(field) : undefined;
  if (!descriptor?.type.repeated) {
    return problems.report('wrong-field', target.member, target.member.$refText, `'${word}' needs a repeated field`);
  }
  const value = word === 'append' ? stored(body, valueNode, descriptor) : converted(body, valueNode, descriptor.type);
  if (word === 'append' && !descriptor.isHidden) {
    warnIfHidden(body.compilation, valueNode, `${quoted(descriptor.name)}, which is not hidden`);
  }
  const detail = descriptor.part === 'detail';
  const holder = detail ? record.value : headerOf(record);
  const name = { file: record.file.number, detail };
  return value && { step: 'list', how: word, record: name, target: holder, field: descriptor.number, value };
}

export function lowerAmend(body: Body, node: ast.Amend): Step | undefined {
  const { problems, descriptors, doubtful } = body.compilation;
  const record = body.record(node.target);
  const choice = body.plain(node.choice);
  const value = body.plain(node.value);
  const refusal = node.refusal && lowerRefusal(body, node.refusal);
  if (!record || !choice || !value || doubtful.has(record.file)) return undefined;
  if (choice.type.repeated || !['text', 'code', 'number'].includes(choice.type.kind)) {
    return body.mismatch(node.choice, "a field's 'column' as text, or its 'tag' as a whole number", choice);
  }
  if (value.type.kind !== 'text') return body.mismatch(node.value, 'text, which is read as if it were typed', value);
  warnIfHidden(body.compilation, node.value, 'a field that is not hidden');

  const option = choice.type.kind === 'number' ? 'tag' : 'column';
  const fields = fieldsOf(record.file)
    .filter((field) => partOf(field) === (record.detail ? 'detail' : 'header'))
    .flatMap((field) => choiceOf(descriptors.get(field)!, option));
  if (fields.length === 0) return problems.report('nothing-to-amend', node.choice, recordName(record), option);
  const target = record.value;
  return {
    step: 'amend',
    record: tableName(record),
    target,
    choice: choice.value,
    fields,
    value: value.value,
    refusal,
  };
}

/** Whoever sends the request chooses the field, so one that requests are kept from is never among the choices. */
function choiceOf(field: Descriptor, option: 'tag' | 'column'): FieldChoice[] {
  const chosenBy = option === 'tag' ? field.tag?.first : field.column;
  const isProtected = field.isKey || field.auto || field.isInternal || field.isHidden;
  return chosenBy === undefined || isProtected ? [] : [{ chosenBy, field: field.number }];
}
