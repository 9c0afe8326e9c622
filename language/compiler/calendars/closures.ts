/** `closed File(first, last)`: the fields that it names, and the index through which the runtime reads them. */
import { indexOfClosures, type ClosureSource, type DeliveryTable } from '../../../runtime/tables/calendars.js';
import type { FileTable } from '../../../runtime/tables/descriptors.js';
import * as ast from '../../generated/ast.js';
import { partOf } from '../../names/outline.js';
import { complete, type Compilation } from '../compilation.js';

export function lowerClosureFile(compilation: Compilation, node: ast.ClosureFile): ClosureSource | undefined {
  const { problems, descriptors } = compilation;
  const file = problems.resolve(node.file, 'file');
  if (!file) return undefined;
  const numbers = complete(
    node.fields.map((reference, position) => {
      const field = problems.resolve(reference, { owner: file.name });
      const descriptor = field && descriptors.get(field);
      if (!descriptor) return undefined;
      const refuse = (reason: string): undefined => problems.report('wrong-field', reference, field.name, reason);
      if (descriptor.type.kind !== 'date' || descriptor.type.repeated || partOf(field) !== 'header')
        return refuse('a closure needs one date in the header');
      if (position === 0 && node.fields.length > 1 && descriptor.presenceBit !== undefined)
        return refuse("a closure's first day cannot be optional");
      return descriptor.number;
    }),
  );
  if (!numbers) return undefined;
  const [first, last] = numbers;
  return { file: file.number, first, last: last === first ? undefined : last };
}

/** The file, with an index for each way in which a calendar reads it, unless it declares that index itself. */
export function withClosureIndexes(file: FileTable, calendars: readonly DeliveryTable[]): FileTable {
  let indexed = file;
  for (const source of calendars.flatMap(({ closures }) => closures ?? [])) {
    if (source.file !== file.number || indexOfClosures(indexed, source)) continue;
    const { orders } = indexed;
    let name = 'ClosedDays';
    for (let count = 2; orders.some((order) => order.name === name); count++) name = `ClosedDays${count}`;
    const numbers = source.last === undefined ? [source.first] : [source.last, source.first];
    const index = { name, detail: false, stored: true, fields: numbers.map((field) => ({ field })) };
    indexed = { ...indexed, orders: [...orders, index] };
  }
  return indexed;
}
