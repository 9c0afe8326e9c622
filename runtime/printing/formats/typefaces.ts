/** Chooses the font for each character of a PDF. */
import { create, type Font, type Glyph } from 'fontkit';
import { CarrelError } from '../../errors.js';
import { codePointOf } from '../../wording.js';
import { isNarrow } from '../layout/columns.js';
import type { FontFile, Fonts } from './fonts.js';
import { canShape, shapedScriptOf } from './shaping.js';

const charactersNamed = 8;
const usualAdvice = 'Print it as HTML, or name a font that does with --font in carrel report.';

/** Joiners and variation selectors need no glyph. */
const unseen = /\p{Default_Ignorable_Code_Point}/u;

/**
 * A font whose narrow text is set a glyph to a character. Shaping would be many times slower, and could join two
 * letters in one column.
 */
function withoutLigatures(font: Font): Font {
  const known = new Map<number, Glyph>();
  const layout = (text: string): unknown => {
    if (!isNarrow(text)) return font.layout(text);
    const glyphs: Glyph[] = [];
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      let glyph = known.get(code);
      if (!glyph) known.set(code, (glyph = font.glyphForCodePoint(code)));
      glyphs.push(glyph);
    }
    const positions = glyphs.map(({ advanceWidth }) => ({ xAdvance: advanceWidth }));
    return {
      glyphs,
      positions,
      // pdfkit scales the positions before it asks for this.
      get advanceWidth() {
        return positions.reduce((sum, { xAdvance }) => sum + xAdvance, 0);
      },
    };
  };
  const get = (target: Font, name: keyof Font): unknown => {
    if (name === 'layout') return layout;
    const member: unknown = target[name];
    return typeof member === 'function' ? member.bind(target) : member;
  };
  return new Proxy(font, { get });
}

function open(file: FontFile): Font {
  const bytes = file.read();
  try {
    const found = create(bytes);
    const font = 'fonts' in found ? found.fonts[0] : found;
    // Tables are read lazily, so this is what finds a damaged file.
    font.hasGlyphForCodePoint(0x20);
    return withoutLigatures(font);
  } catch (cause) {
    throw new CarrelError('input', `${file.name} is not a TrueType, OpenType or WOFF font.`, { cause });
  }
}

export class Typefaces {
  private readonly opened = new Map<FontFile, Font>();
  /** Characters that no font has. */
  private readonly missing = new Set<string>();
  /** Scripts that were set in a font with no rules for them. */
  private readonly unshaped = new Set<string>();

  constructor(private readonly fonts: Fonts) {}

  main(bold: boolean): Font {
    return this.font(bold ? this.fonts.bold : this.fonts.regular);
  }

  /** The first font that has all of the text, and can shape it. Failing that, the first that has it. */
  having(text: string, bold: boolean): Font | undefined {
    const { regular, fallbacks } = this.fonts;
    const codes = [...text].filter((character) => !unseen.test(character)).map((each) => each.codePointAt(0)!);
    const script = isNarrow(text) ? undefined : shapedScriptOf(text);
    let first: Font | undefined;
    for (const file of [bold ? this.fonts.bold : regular, regular, ...fallbacks]) {
      const font = this.font(file);
      if (!codes.every((code) => font.hasGlyphForCodePoint(code))) continue;
      if (!script || canShape(font, script)) return font;
      first ??= font;
    }
    if (first && script) this.unshaped.add(script.name);
    return first;
  }

  /** The font for one character with its accents. One that no font has is noted, and prints as an empty box. */
  forCharacter(character: string, bold: boolean): Font {
    const font = this.having(character, bold);
    if (!font) this.missing.add(character);
    return font ?? this.main(bold);
  }

  /** What has been set wrongly so far, for want of a font. */
  warnings(): string[] {
    const faults: string[] = [];
    if (this.missing.size > 0) {
      const named = [...this.missing].slice(0, charactersNamed).map((each) => `${each} (${codePointOf(each)})`);
      const more = this.missing.size > named.length ? ` and ${this.missing.size - named.length} more` : '';
      faults.push(`No font has ${named.join(', ')}${more}, so the PDF shows empty boxes.`);
    }
    if (this.unshaped.size > 0) {
      faults.push(`No font joins the letters of ${[...this.unshaped].join(' or ')}, so the PDF shows them wrongly.`);
    }
    return faults.map((fault) => `${fault} ${this.fonts.advice ?? usualAdvice}`);
  }

  private font(file: FontFile): Font {
    let font = this.opened.get(file);
    if (!font) this.opened.set(file, (font = open(file)));
    return font;
  }
}
