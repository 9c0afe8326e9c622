import { readFileSync } from 'node:fs';

export interface Fence {
  readonly language: string;
  /** The rest of the block's first line, such as the name of a file. */
  readonly argument: string;
  readonly text: string;
}

/** The code blocks of a page. */
export function fencesOf(page: string): Fence[] {
  const blocks = [...readFileSync(page, 'utf8').matchAll(/^```(\w*) ?(.*)\n([^]*?)^```$/gm)];
  return blocks.map(([, language, argument, text]) => ({ language, argument, text }));
}
