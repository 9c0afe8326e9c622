/** What to write for a value that other languages have a word for. */
export function foreignValueAdvice(name: string): string | undefined {
  if (/^(true|false)$/i.test(name)) return `Write ${name.toLowerCase()}, in small letters.`;
  if (!/^(null|none|nil|undefined)$/i.test(name)) return undefined;
  return `There is no '${name}'. Test a value with 'is absent' or 'is present', and remove one with 'clear'.`;
}
