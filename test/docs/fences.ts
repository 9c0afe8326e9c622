import { readFileSync } from 'node:fs';

/** The code blocks of a page. A block's first line may name a file after its language. */
export function fencesOf(page: string) {
  return [...readFileSync(page, 'utf8').matchAll(/^```(\w*) ?(.*)\n([^]*?)^```$/gm)].map(
    ([, language, file, text]) => ({
      language,
      file,
      text,
    }),
  );
}
