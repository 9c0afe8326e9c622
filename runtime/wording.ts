/** Numbers as messages give them. Nothing here depends on the locale. */

/** `1,204 records`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}

/** In capitals, and padded with zeros to at least `digits`. */
export function hexadecimal(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** `U+00E9`. */
export function codePointOf(character: string): string {
  return `U+${hexadecimal(character.codePointAt(0)!, 4)}`;
}
