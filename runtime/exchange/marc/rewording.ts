/** Puts a changed value into the subfields that the old one came from, altering as few as it can. */
import { isSubdivided, lengthUnclosed, subdivisionMark } from './headings.js';
import { piecesOf, type Found, type Piece } from './places.js';
import type { Subfield } from './record.js';

/** The pieces that the new text does not start or end with, and the text that takes their place. */
function changedPart(pieces: readonly Piece[], text: string): { from: number; to: number; rest: string } {
  let from = 0;
  let to = pieces.length;
  let rest = text;
  for (; from < to; from++) {
    const whole = pieces[from].joint + pieces[from].text;
    const after = rest.slice(whole.length);
    const next = pieces[from + 1]?.joint ?? subdivisionMark;
    if (!rest.startsWith(whole) || !(after === '' || after.startsWith(next) || after.startsWith(subdivisionMark)))
      break;
    rest = after;
  }
  for (; to > Math.max(from, 1); to--) {
    const whole = pieces[to - 1].joint + pieces[to - 1].text;
    if (!rest.endsWith(whole)) break;
    rest = rest.slice(0, -whole.length);
  }
  return { from, to, rest };
}

/** Shares text between two subfields where it has the punctuation that parted them, as a title and its subtitle do. */
function shared(pieces: readonly Piece[], text: string): string[] {
  if (pieces.length !== 2) return [text];
  const { joint } = pieces[1];
  const ending = /[,.:;=/]$/.exec(pieces[0].text)?.[0] ?? '';
  const at = (ending + joint).trim() === '' ? -1 : text.lastIndexOf(ending + joint);
  // A name has commas of its own, so the one before its dates must be the same one as before.
  const commas = (part: string): number => part.split(',').length;
  const isSame =
    at > 0 && (!(ending + joint).includes(',') || commas(text.slice(0, at + ending.length)) === commas(pieces[0].text));
  return isSame ? [text.slice(0, at + ending.length), text.slice(at + ending.length + joint.length)] : [text];
}

export function reword({ place, field, subfields }: Found, text: string, isUnimarc: boolean): void {
  const pieces = piecesOf(place, subfields, isUnimarc);
  const { from, to, rest } = changedPart(pieces, text);
  const last = pieces[pieces.length - 1];
  const lastValue = last.subfield[1].trim();
  const closing = place.isHeading ? lastValue.slice(lengthUnclosed(lastValue)) : '';
  last.subfield[1] = closing ? lastValue.slice(0, -closing.length) : last.subfield[1];

  const mayDivide = place.isHeading && place.codes.length !== 1 && isSubdivided(place.tag, isUnimarc);
  const [main, ...subdivisions] = mayDivide ? rest.split(subdivisionMark) : [rest];
  const changed = pieces.slice(from, to);
  const dividesAt = changed.findIndex(({ joint }) => joint === subdivisionMark);
  const mainPieces = dividesAt < 0 ? changed : changed.slice(0, dividesAt);
  const spare = changed.slice(mainPieces.length).map(({ subfield }) => subfield);

  const result: Subfield[] = pieces.slice(0, from).map(({ subfield }) => subfield);
  if (main !== '' && mainPieces.length === 0) result[result.length - 1][1] += main;
  else if (main !== '') {
    const { joint } = mainPieces[0];
    shared(mainPieces, main.startsWith(joint) ? main.slice(joint.length) : main).forEach((part, at) => {
      mainPieces[at].subfield[1] = part;
      result.push(mainPieces[at].subfield);
    });
  }
  const unchanged = subdivisions.map((part) => spare.find(([, value]) => value.trim() === part));
  const reusable = spare.filter((subfield) => !unchanged.includes(subfield));
  for (const [at, part] of subdivisions.entries()) {
    // Nothing says whether a new subdivision is a place, a period or a form, so it is the general one.
    const code = (unchanged[at] ?? (subdivisions.length === spare.length ? reusable.shift() : undefined))?.[0] ?? 'x';
    result.push([code, part]);
  }
  result.push(...pieces.slice(to).map(({ subfield }) => subfield));

  const end = result[result.length - 1];
  if (!end[1].endsWith(closing) && !(closing === '.' && /[?!)-]$/.test(end[1]) && end !== last.subfield))
    end[1] += closing;
  field.subfields = inPlaceOf(field.subfields, subfields, result);
}

/** `all`, with `fresh` where `old` were. Those that are in both keep their places among the others. */
function inPlaceOf(all: readonly Subfield[], old: readonly Subfield[], fresh: readonly Subfield[]): Subfield[] {
  const waiting = [...fresh];
  return all.flatMap((subfield): Subfield[] => {
    if (!old.includes(subfield)) return [subfield];
    return waiting.splice(0, subfield === old[old.length - 1] ? waiting.length : waiting.indexOf(subfield) + 1);
  });
}
