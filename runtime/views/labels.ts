/** What the pages call a thing that has no `label`. */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';

/** `useDay` becomes "Use day", and `ISBNCheck` "ISBN check". A word in capitals stays so. */
export function labelFrom(name: string): string {
  const words = name
    .replace(/([\p{Ll}\p{N}]\p{M}*)(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2')
    .replace(/(\p{Ll}{2})(\p{N})/gu, '$1 $2')
    .split(/[ _]+/)
    .filter((word) => word !== '')
    .map((word) => (/^\p{Lu}\p{M}*\p{Ll}/u.test(word) ? word.toLowerCase() : word))
    .map((word) => (/^(isbn|issn|id|url|lccn|oclc|pin)$/.test(word) ? word.toUpperCase() : word));
  return words.join(' ').replace(/^./u, (letter) => letter.toUpperCase()) || name;
}

export function fieldLabel({ name, descriptor }: Field): string {
  return descriptor.label ?? labelFrom(name);
}

/** `Items`, or for details `Loan (Items)`. */
export function kindLabel({ file, header }: RecordKind): string {
  const fileLabel = file.label ?? labelFrom(file.name);
  return header && file.detail ? (file.detail.label ?? `${labelFrom(file.detail.name)} (${fileLabel})`) : fileLabel;
}
