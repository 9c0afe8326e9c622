/** What the transaction in a `run` line takes and gives. The rest of the definition is known to be sound. */
import type { Descriptor } from '../../../runtime/tables/descriptors.js';
import { outputColumns, stepsReached } from '../../../runtime/tables/steps-reached.js';
import { keepsMarcRecord } from '../../../runtime/tables/marc-places.js';
import type { Tables } from '../../../runtime/tables/tables.js';
import type { TransactionTable } from '../../../runtime/tables/transactions.js';
import type { ValueType } from '../../../runtime/values/constraints.js';
import * as ast from '../../generated/ast.js';
import { inputsOfRun, maintenanceColumnsOf } from '../../names/runs.js';
import { present, type Compilation } from '../compilation.js';

export interface RunSignature {
  readonly name: string;
  readonly inputs: readonly Descriptor[];
  readonly required: readonly Descriptor[];
  /** A name comes once for each `output` that has it, and perhaps with different types. */
  readonly columns: readonly { readonly name: string; readonly type: ValueType }[];
  readonly mayPrint: boolean;
}

export function signatureOf(compilation: Compilation, tables: Tables, run: ast.Run): RunSignature | undefined {
  const { problems, descriptors } = compilation;
  const target = problems.resolve(run.target, 'transaction or file');
  if (!target) return undefined;
  const described = (fields: readonly ast.Field[]): Descriptor[] => present(fields.map((one) => descriptors.get(one)));
  const inputs = described(inputsOfRun(run));
  if (ast.isTransaction(target)) {
    if (run.verb) return problems.report('wrong-run', run.target, target.name, false);
    const table = tables.transactions.find(({ name }) => name === target.name)!;
    return declaredSignature(tables, table, inputs);
  }
  if (!run.verb) return problems.report('wrong-run', run.target, target.name, true);
  if (run.detail && !problems.resolve(run.detail, `detail of ${target.name}`)) return undefined;

  const isHeaderKey = (field: Descriptor): boolean => run.detail !== undefined && field.part === 'header';
  const isTaken = (field: Descriptor): boolean => {
    if (run.verb === 'add') return isHeaderKey(field) || !field.isInternal;
    return field.isKey || !(field.isInternal || (run.verb === 'list' && field.isHidden));
  };
  const isRequired = (field: Descriptor): boolean =>
    run.verb === 'add' ? isHeaderKey(field) || !field.mayBeLeftOut : run.verb !== 'list' && field.isKey;
  return {
    name: present([target.name, run.detail?.$refText, run.verb]).join('.'),
    inputs: inputs.filter(isTaken),
    required: inputs.filter(isTaken).filter(isRequired),
    columns: described(maintenanceColumnsOf(run)).filter((field) => !field.isHidden && !keepsMarcRecord(field)),
    mayPrint: false,
  };
}

function declaredSignature(tables: Tables, table: TransactionTable, inputs: readonly Descriptor[]): RunSignature {
  const entries = [...table.given, ...table.maps[0].entries];
  const steps = stepsReached(tables, table);
  const fields = tables.files.flatMap((file) => file.fields);
  return {
    name: table.name,
    inputs,
    required: inputs.filter(({ number }) => entries.some(({ field, optional }) => field === number && !optional)),
    columns: outputColumns(steps).filter(
      ({ field }) =>
        !fields.some((one) => one.isHidden && one.fileNumber === field?.file && one.number === field.field),
    ),
    mayPrint: steps.some(({ step }) => step === 'print'),
  };
}
