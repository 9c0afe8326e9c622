/** Double quotes protect delimiters. */

/** A quote straight after a letter or digit is ordinary text, as in `12" single`. */
export function opensQuotes(before: string): boolean {
  return !/[\p{L}\p{N}]/u.test(before);
}

export function splitOutsideQuotes(text: string, delimiter: '/' | '-'): string[] {
  if (!text.includes('"')) return text.split(delimiter);
  const parts: string[] = [];
  let start = 0;
  let inQuotes = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') inQuotes = !inQuotes && opensQuotes(text.charAt(at - 1));
    else if (text[at] === delimiter && !inQuotes) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}

/** Quotes round a whole value come off, and `""` inside them is one quote. Any others are part of the text. */
export function unquoted(text: string): string {
  if (text.length < 2 || !text.startsWith('"') || !text.endsWith('"')) return text;
  const inner = text.slice(1, -1);
  return inner.replaceAll('""', '').includes('"') ? text : inner.replaceAll('""', '"');
}
