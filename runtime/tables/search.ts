/** A file's `search`: which fields have their words indexed. */

/** The languages whose words can be stemmed. With `none`, every word is its own stem. */
// prettier-ignore
export const searchLanguages = [
  'arabic', 'armenian', 'basque', 'catalan', 'czech', 'danish', 'dutch', 'english', 'finnish', 'french', 'german',
  'hungarian', 'irish', 'italian', 'norwegian', 'portuguese', 'romanian', 'russian', 'slovene', 'spanish', 'swedish',
  'tamil', 'turkish', 'none',
] as const;
export type SearchLanguage = (typeof searchLanguages)[number];

export interface SearchTable {
  /** Header fields of text or whole numbers, none of them hidden. A word counts as many times as its field's weight. */
  readonly fields: readonly { readonly field: number; readonly weight: number }[];
  readonly language: SearchLanguage;
}

/** The same for two tables only if they call for the same index. */
export function searchSignature({ fields, language }: SearchTable): string {
  return [language, ...fields.map(({ field, weight }) => `${field}*${weight}`).sort()].join();
}
