/** Where each field lies: in the stored bits, in the internal record and in the output record. */
import { limits } from '../../../runtime/limits.js';
import { at } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { contentsOf, fieldsIn } from '../../names/outline.js';
import type { Compilation } from '../compilation.js';
import type { FieldOptions } from './option-rules.js';

const layoutOptions = ['bits', 'fixed', 'after', 'before'];

/** Gives the bits of the fixed part. `inherited` is the number of header keys that come before a detail's fields. */
export function layOut(
  { descriptors, problems }: Compilation,
  section: ast.Section,
  optionsOf: ReadonlyMap<ast.Field, FieldOptions>,
  inherited: number,
): number {
  const declared = fieldsIn(section).filter((node) => descriptors.has(node));
  // Keys have the lowest numbers of their record.
  const numbered = declared.toSorted((a, b) => (a.number ?? 0) - (b.number ?? 0));
  declared.forEach((node, index) => (descriptors.get(node)!.outputPosition = inherited + index));
  numbered.forEach((node, index) => (descriptors.get(node)!.rowPosition = inherited + index));

  const contents = contentsOf(section);
  const asWritten = contents.some(
    (one) => ast.isUnused(one) || layoutOptions.some((name) => optionsOf.get(one)?.has(name)),
  );
  let bit = 0;
  for (const node of asWritten ? contents : numbered) {
    if (ast.isUnused(node)) {
      if (problems.within(node.width, 1, 8 * limits.recordBytes, at(node, 'width'), 'A gap')) bit += node.width;
      continue;
    }
    const field = descriptors.get(node);
    if (!field?.bits) continue;
    field.startBit = bit;
    bit += field.bits;
  }
  for (const node of numbered) {
    const options = optionsOf.get(node)!;
    if (options.has('optional') && !options.has('repeated')) descriptors.get(node)!.presenceBit = bit++;
  }
  problems.within(Math.ceil(bit / 8), 0, limits.recordBytes, at(section, 'kind'), 'The bytes of a record');
  return bit;
}
