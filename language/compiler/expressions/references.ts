/** Following a field that `references` a file, and knowing when the record is sure to be there. */
import type { Descriptor } from '../../../runtime/tables/descriptors.js';
import type { Expression } from '../../../runtime/tables/expressions.js';
import * as ast from '../../generated/ast.js';
import { fieldsOf, keysOf } from '../../names/outline.js';
import { referencedBy } from '../../names/references.js';
import { targetOf } from '../../names/uses.js';
import { complete, type Compilation } from '../compilation.js';
import type { Body } from './body.js';
import type { Plain, RecordValue } from './values.js';

/** The record that `field`, the value of `node`, names. Where there is none, its fields are absent. */
export function followed(body: Body, node: ast.Expression, field: Plain): RecordValue | undefined {
  const target = referencedBy(node);
  if (!target) return body.mismatch(node, "a record, or a field that 'references' a file, before the dot", field);
  const declared = targetOf(node) as ast.Field;
  const references = body.compilation.descriptors.get(declared)?.references;
  // A mistake in the option has been reported at the field.
  if (!references) return undefined;
  if (field.type.repeated) {
    const reason = `it names many records. Write: for x in …${declared.name}, and then find ${target.file.name}[x]`;
    return body.problems.report('wrong-field', node, declared.name, reason);
  }
  const keys = complete(
    references.keys.map((number) => (number === declared.number ? field.value : otherKey(body, node, field, number))),
  );
  const value: Expression | undefined = keys && { op: 'find', file: target.file.number, keys };
  return value && { category: 'record', ...target, value, mayBeMissing: false };
}

/** Another key of the reference, from the same record or the same message as `field`. */
function otherKey(body: Body, node: ast.Expression, field: Plain, number: number): Expression | undefined {
  const { value } = field;
  if (value.op === 'field') {
    // A slot is given its value in one place only, so a record that is chosen by a selection cannot be written twice.
    if (!holdsSelection(value.record)) return { ...value, field: number };
    const reason = 'its reference has several keys, so give the record before it a name with let';
    return body.problems.report('wrong-field', node, (targetOf(node) as ast.Field).name, reason);
  }
  const file = [...body.compilation.files.keys()].find((one) => one.number === field.field?.file);
  const other = file && fieldsOf(file).find((one) => one.number === number);
  const input = other && body.names.get(other);
  return input?.category === 'plain' ? input.value : other && body.problems.report('not-an-input', node, other.name);
}

function holdsSelection(part: unknown): boolean {
  return typeof part === 'object' && part !== null && ('query' in part || Object.values(part).some(holdsSelection));
}

/** Whether the keys of a `find` are those of a reference that a stored record cannot be without, or of its header. */
export function isGuaranteed(compilation: Compilation, find: Expression & { op: 'find' }): boolean {
  const reads = find.keys.filter((key) => key.op === 'field');
  if (find.header || reads.length === 0 || reads.length < find.keys.length) return false;
  const records = reads.map(({ record }) => (record.op === 'header' ? record.record : record));
  const [holder] = records;
  if (records.some((record) => JSON.stringify(record) !== JSON.stringify(holder))) return false;
  // Any other record before a dot has been shown to be present. One that a dot led to has not.
  if (holder.op === 'find' && !isGuaranteed(compilation, holder)) return false;

  const file = [...compilation.files.values()].find(({ number }) => number === reads[0].file);
  const fields = complete(reads.map(({ field }) => file?.fields.find(({ number }) => number === field)));
  const numbers = reads.map(({ field }) => field).join();
  if (file?.number === find.file && headerKeyNumbers(compilation, find.file) === numbers) return true;
  const namesIt = ({ references }: Descriptor): boolean =>
    references?.file === find.file && references.keys.join() === numbers;
  return fields !== undefined && fields.every(isRequired) && fields.some(namesIt);
}

function headerKeyNumbers(compilation: Compilation, fileNumber: number): string | undefined {
  const file = [...compilation.files.keys()].find(({ number }) => number === fileNumber);
  const keys = file && keysOf(file, 'header');
  return keys?.map(({ number }) => number).join();
}

function isRequired({ presenceBit, type }: Descriptor): boolean {
  return presenceBit === undefined && !type.repeated;
}
