import type { ReadOptions } from './options.js';

const mostNotes = 5;

/** For a note that any number of records may call for. After the first few, `rest` is said in their place. */
export function firstFewNotes({ note }: ReadOptions, rest: string): (message: string) => void {
  let count = 0;
  return (message) => {
    if (++count <= mostNotes + 1) note?.(count <= mostNotes ? message : rest);
  };
}
