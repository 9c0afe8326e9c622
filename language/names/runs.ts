/** What the `run` line of a scenario names. These cope with the half-made nodes of a text being typed. */
import * as ast from '../generated/ast.js';
import { fieldsOf, fieldsTaken, partOf } from './outline.js';

/** The file whose fields are the inputs. */
export function fileOfRun({ target }: ast.Run): ast.File | undefined {
  return ast.isTransaction(target?.ref) ? target.ref.file?.ref : target?.ref;
}

/** The fields of the record that a line such as `run Items.show` works on. A detail has its header's keys. */
function recordFieldsOf(run: ast.Run): ast.Field[] {
  const file = fileOfRun(run);
  const isOfRecord = (field: ast.Field): boolean =>
    run.detail ? partOf(field) === 'detail' || field.key : partOf(field) === 'header';
  return file ? fieldsOf(file).filter(isOfRecord) : [];
}

/** The fields that the line may give, and perhaps some that their options rule out, as `internal` does. */
export function inputsOfRun(run: ast.Run): ast.Field[] {
  const target = run.target?.ref;
  if (!ast.isTransaction(target)) {
    const takesKeysOnly = run.verb === 'delete' || run.verb === 'show';
    return recordFieldsOf(run).filter(({ key }) => key || !takesKeysOnly);
  }
  const plainMaps = target.maps.filter(({ libraries }) => libraries.length === 0);
  const file = target.file?.ref;
  const listed = plainMaps.flatMap(({ entries }) => entries.map(({ input }) => input?.ref));
  const isListed = (field: ast.Field): boolean => listed.some((one) => one === field || one === field.$container);
  return file ? [...fieldsTaken(plainMaps, file)].filter(isListed) : [];
}

/** The columns of the answer to one of a file's own transactions. */
export function maintenanceColumnsOf(run: ast.Run): ast.Field[] {
  if (run.verb === 'change' || run.verb === 'delete') return [];
  return recordFieldsOf(run).filter(({ key }) => key || run.verb !== 'add');
}
