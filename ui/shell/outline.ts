/** Finding things in an outline. */
import type { FileOutline, Outline, TransactionOutline } from '../../runtime/views/outline-views.js';
import { labelFrom } from '../../runtime/views/labels.js';

/** `FilmNetwork` is shown as Film network. */
export function systemLabel({ system }: Pick<Outline, 'system'>): string {
  return labelFrom(system);
}

export function named<T extends { readonly name: string }>(
  all: readonly T[] | undefined,
  name?: string,
): T | undefined {
  return all?.find((one) => one.name === name);
}

export function fileNamed(outline: Outline, name: string | undefined): FileOutline | undefined {
  return named(outline.files, name);
}

/** The label of the one of these that has the name. */
export function labelIn(all: readonly { name: string; label: string }[] | undefined, name: string): string {
  return named(all, name)?.label ?? name;
}

/** The transactions that the definition declares. The desk calls them tasks. */
export function tasksOf({ transactions }: Outline): TransactionOutline[] {
  return transactions.filter(({ code }) => code !== undefined);
}

/** Undefined where the caller may not use it. */
export function maintenanceOf(
  { transactions }: Outline,
  file: string,
  verb: 'add' | 'change' | 'delete',
): TransactionOutline | undefined {
  return named(transactions, `${file}.${verb}`);
}
