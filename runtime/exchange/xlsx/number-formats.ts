/** What a workbook's number formats say of their cells. */
import { numberReadings } from '../cells/numbers.js';

export interface NumberFormat {
  readonly kind: 'number' | 'date' | 'time';
  /** The digits that it always shows before and after the point. */
  readonly digits: number;
  readonly places: number;
  /** For a format that makes a whole number into a label, such as B0042 or 0-14-044913-2: the label as it is shown. */
  readonly label?: (value: number) => string;
}

function builtInCode(id: number): string {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(14, 17) || id === 22 || within(27, 31) || id === 36 || within(50, 58)) return 'yyyy-mm-dd';
  if (within(18, 21) || within(32, 35) || within(45, 47)) return 'h:mm';
  return [2, 4, 7, 8, 39, 40].includes(id) ? '0.00' : 'General';
}

/** A currency before an amount, or a unit after it, leaves it an amount. Any other text among the digits is part of them. */
function makesLabels(code: string): boolean {
  const literal = /"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]/g;
  // In the outline every literal sign is an L, so that a quoted digit or point is not taken for the number's own.
  const outline = code
    .replace(literal, (_, text?: string, sign?: string) => (text ?? sign ?? '').replace(/\S/g, 'L'))
    .replace(/General/i, '#')
    .split(';')[0];
  if (/[%@?e]|[0#],[0#]|\.[0#]+[^0#.]*$/i.test(outline) && !/\..*\./.test(outline)) return false;
  if (/[0#][^0#]+[0#]/.test(outline) || (outline.includes('00') && outline.includes('L'))) return true;
  const [prefix] = /^("[^"]*"|\\.|[_*].|\[[^\]]*\]|[^0#;G])*/.exec(code)!;
  const shown = prefix.replace(literal, '$1$2').trim();
  return /[\p{L}\d]/u.test(shown) && !numberReadings(`${shown} 1`)?.currency;
}

export async function numberFormat(id: number, code = builtInCode(id)): Promise<NumberFormat> {
  const bare = code.replace(/"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|General/gi, '').split(';')[0];
  const kind = /[dy]|mmm/i.test(bare) ? 'date' : /[hs]/i.test(bare) ? 'time' : 'number';
  const zeros = /[e%/]/i.test(bare) ? undefined : /(0*)(?:\.(0+))?[^0]*$/.exec(bare);
  const plain = { kind, digits: zeros?.[1].length ?? 0, places: zeros?.[2]?.length ?? 0 } as const;
  if (kind !== 'number' || !makesLabels(code)) return plain;
  const { format, isValidFormat } = await import('numfmt');
  return isValidFormat(code) ? { ...plain, label: (value) => format(code, value, { nbsp: false }).trim() } : plain;
}
