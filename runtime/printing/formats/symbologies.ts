/** The bars that stand for a value. Widths are in modules, a module being the width of the narrowest bar. */
import { code128, code39, rationalizedCodabar, type DrawingContext, type RenderOptions } from 'bwip-js/generic';
import type { Symbology } from '../../tables/reports.js';

export interface Bar {
  readonly start: number;
  readonly width: number;
}

interface SymbologyRules {
  readonly name: string;
  /** Matches a value that it can hold. Control characters are left out, since a scanner would type them as keys. */
  readonly holds: RegExp;
  readonly characters: string;
  encode(value: string, drawing: DrawingContext<Bar[]>): Bar[];
}

/** At this scale, with no allowance for the spread of ink, the library draws a module as one unit. */
function optionsFor(bcid: string, text: string): RenderOptions {
  return { bcid, text, scale: 1, inkspread: 0 };
}

export const symbologyRules: Readonly<Record<Symbology, SymbologyRules>> = {
  code128: {
    name: 'Code 128',
    holds: /^[ -~]+$/,
    characters: 'digits, letters without accents, and ASCII punctuation',
    encode: (value, drawing) => code128(optionsFor('code128', value), drawing),
  },
  code39: {
    name: 'Code 39',
    holds: /^[0-9A-Z \-.$/+%]+$/,
    characters: 'digits, the capitals A to Z, spaces and - . $ / + %',
    encode: (value, drawing) => code39(optionsFor('code39', value), drawing),
  },
  codabar: {
    name: 'Codabar',
    holds: /^(?:[0-9\-$:/.+]+|[A-D][0-9\-$:/.+]+[A-D])$/,
    characters: 'digits and - $ : / . +, perhaps with one of A to D at each end',
    encode: (value, drawing) =>
      rationalizedCodabar(optionsFor('rationalizedCodabar', /^[A-D]/.test(value) ? value : `A${value}B`), drawing),
  },
};

/** The value must be one that the symbology holds. The first bar starts at 0. */
export function barsOf(symbology: Symbology, value: string): Bar[] {
  const bars: Bar[] = [];
  const unused = (): void => {};
  return symbologyRules[symbology].encode(value, {
    line(middle, _top, _x, _bottom, width) {
      // The library gives a whole number for the middle, rounding it up.
      bars.push({ start: middle - Math.ceil(width / 2), width });
    },
    end: () => bars.map(({ start, width }) => ({ start: start - bars[0].start, width })),
    scale: () => null,
    measure: () => ({ width: 0, ascent: 0, descent: 0 }),
    init: unused,
    polygon: unused,
    hexagon: unused,
    ellipse: unused,
    fill: unused,
    text: unused,
  });
}
