/** ISBNs and ISSNs, as catalogues annotate them and spreadsheets damage them. */
import type { CheckDigit } from '../../values/constraints.js';
import { checkDigitFault } from '../../values/check-digits.js';
import { Misfit, quoted } from '../../values/value.js';
import { narrowed, numberReadings } from './numbers.js';
import { unbracketed } from './text.js';

interface Mended {
  readonly text: string;
  /** What was done, for a note. */
  readonly how: string;
}

export function roundedNumber(text: string, what: string): Misfit {
  return new Misfit(
    `${quoted(text)} is ${what} that a spreadsheet has rounded to a float, and its last digits are lost. ` +
      'Save the column as text from the original',
  );
}

/** Mends a value that fails its check or is over `width`, where that is not 0, but only where the check digit then confirms the result. */
export function mendStandardNumber(check: CheckDigit, written: string, width: number): Mended | Misfit | undefined {
  const name = check.scheme.toUpperCase();
  const confirmed = (text: string, how: string): Mended | undefined =>
    checkDigitFault(check, text) ? undefined : { text, how };

  let text = unbracketed(narrowed(written));
  const float = /^\d+[.,](0+|\d+e\+?\d+)$/i.test(text) ? numberReadings(text) : undefined;
  if (float?.rounded) return roundedNumber(written, `an ${name}`);
  if (float) text = (float.point ?? float.comma ?? text).replace(/\.0+$/, '');

  // An ISBN may have lost three zeros and an ISSN as many, before a check digit is too weak a witness.
  const length = check.scheme === 'isbn' ? 10 : 8;
  if (/^\d+X?$/i.test(text) && text.length < length && text.length >= length - 3) {
    return confirmed(text.padStart(length, '0'), `leading zeros are restored where the check digit confirms them`);
  }
  const annotated = /^(?:IS[BS]N(?:-1[03])?:? ?)?(\d[\d-]{6,15}[\dX])(?: ?[(:;[].*| \D+|\.)?$/i.exec(text);
  // A second number is not a note, and dropping it would lose it.
  if (!annotated || /\d[\d-]{7}/.test(text.slice(text.indexOf(annotated[1]) + annotated[1].length))) return undefined;
  if (width > 0 && annotated[1].length > width) {
    return confirmed(annotated[1].replaceAll('-', ''), 'hyphens are left out where the field has no room for them');
  }
  if (annotated[1] === written) return undefined;
  return confirmed(annotated[1], `only the ${name} itself is kept`);
}
