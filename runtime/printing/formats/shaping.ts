/** Scripts whose letters join, stack or change places. A font needs rules for that, as well as the letters. */
import type { Font } from 'fontkit';

/** By their Unicode names, each with the OpenType tags under which a font may have its rules. */
const shapedScripts = Object.entries({
  Devanagari: ['dev2', 'deva'],
  Bengali: ['bng2', 'beng'],
  Gurmukhi: ['gur2', 'guru'],
  Gujarati: ['gjr2', 'gujr'],
  Oriya: ['ory2', 'orya'],
  Tamil: ['tml2', 'taml'],
  Telugu: ['tel2', 'telu'],
  Kannada: ['knd2', 'knda'],
  Malayalam: ['mlm2', 'mlym'],
  Sinhala: ['sinh'],
  Tibetan: ['tibt'],
  Myanmar: ['mym2', 'mymr'],
  Khmer: ['khmr'],
  Javanese: ['java'],
  Balinese: ['bali'],
  Syriac: ['syrc'],
  Mongolian: ['mong'],
}).map(([name, tags]) => ({ name, tags, letter: new RegExp(`(?=\\p{L})\\p{Script=${name}}`, 'u') }));

export type ShapedScript = (typeof shapedScripts)[number];

/** Tables that fontkit reads, though its typings leave them out. */
interface ShapingTables {
  readonly GSUB?: { readonly scriptList?: readonly { readonly tag: string }[] };
  /** Apple's form of the rules, which does not say what scripts they are for. */
  readonly morx?: object;
}

export function shapedScriptOf(text: string): ShapedScript | undefined {
  return shapedScripts.find(({ letter }) => letter.test(text));
}

export function canShape(font: Font, { tags }: ShapedScript): boolean {
  const { GSUB, morx } = font as ShapingTables;
  return morx !== undefined || (GSUB?.scriptList ?? []).some(({ tag }) => tags.includes(tag));
}
