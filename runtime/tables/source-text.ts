/** How a definition spells names and strings: for the compiler, and for whatever writes a definition. */

/** The keywords that can be names only in backticks. */
export const reservedWords: ReadonlySet<string> = new Set(
  'and or not if else for in let find reserve refuse where true false today'.split(' '),
);

export function nameText(name: string): string {
  return reservedWords.has(name) ? `\`${name}\`` : name;
}

/** A string stays on one line, so a line end becomes a space. */
export function stringText(text: string): string {
  return `"${text.replace(/["\\{]/g, '\\$&').replace(/[\r\n]+/g, ' ')}"`;
}
