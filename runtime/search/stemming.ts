/** Stems: Porter's for English, and Snowball's for other languages. Snowball is large, so it is loaded only for those. */
import { stemmer as englishStem } from 'stemmer';
import { assert } from '../errors.js';
import type { SearchLanguage } from '../tables/search.js';
import type { Tables } from '../tables/tables.js';

type Stemmer = (word: string) => string;

const stemmers = new Map<SearchLanguage, Stemmer>([
  ['english', englishStem],
  ['none', (word): string => word],
]);

/** Must be awaited before the files of these tables are written or searched. */
export async function loadStemmers({ files }: Tables): Promise<void> {
  for (const { search } of files) {
    if (!search || stemmers.has(search.language)) continue;
    const { default: snowball } = await import('snowball-stemmers');
    const stemmer = snowball.newStemmer(search.language);
    stemmers.set(search.language, (word) => stemmer.stem(word));
  }
}

export function stemOf(language: SearchLanguage, word: string): string {
  const stemmer = stemmers.get(language);
  assert(stemmer, `the stemmer for ${language} to have been loaded`);
  return stemmer(word) || word;
}
