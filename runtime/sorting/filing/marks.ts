/** File-as marks: what is between < and > is printed but not filed, and what is between two @ is filed but not printed. */

const marked = /<([^<>]*)>|@([^@]*)@/g;

export function filedPart(text: string): string {
  return text.replace(marked, '$2').trim();
}

export function printedPart(text: string): string {
  return text.replace(marked, '$1').trim();
}

export function opensWithMark(text: string): boolean {
  return text.search(marked) === 0;
}
