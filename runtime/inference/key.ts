/** Finds the column that identifies a record, if one does. */
import { isbn13, isbn13OfShortened } from '../values/isbn.js';
import { cleanText } from '../values/read.js';
import { hashOf } from '../exchange/cells/hash.js';
import { cellText } from '../exchange/cells/text.js';
import type { RawRecords } from '../exchange/format.js';
import { recordsRemembered, type Profile } from './profile.js';
import { hasRole } from './roles.js';
import type { Typing } from './types.js';

export interface Candidate {
  readonly position: number;
  readonly profile: Profile;
  readonly typing: Typing;
}

/** Titles, years and prices can be unique by chance, and would refuse the next record. They get no rank. */
function rank({ position, profile, typing }: Candidate): number | undefined {
  const { heading } = profile.column;
  if (typing.kind !== 'text' && typing.kind !== 'number') return undefined;
  if (
    typing.doubtful ||
    typing.separator ||
    profile.rounded ||
    (profile.lostZeros && /isbn/i.test(heading)) ||
    hasRole(heading, 'shared')
  )
    return undefined;
  if (hasRole(heading, 'barcode') && !profile.could.isbn) return -1;
  if (hasRole(heading, 'identifier')) return /is[bs]n|call/i.test(heading) ? 2 : 0;
  if ((['year', 'money', 'prose', 'date', 'shelf'] as const).some((role) => hasRole(heading, role))) return undefined;
  const isToken =
    !profile.spaced && profile.longest <= 40 && [...(profile.unrepeated ?? [])].every((text) => /\d/.test(text));
  if (!isToken) return undefined;
  return position === 0 ? 1 : typing.kind === 'text' ? 3 : undefined;
}

/**
 * Takes eight bytes a record, and a collision would only cost the column its place as key. Numbers are compared by their
 * digits, since 7 and 7.0 are one key, as are two forms of an ISBN.
 */
async function isUnique({ position, typing }: Candidate, source: RawRecords, records: number): Promise<boolean> {
  const hashes = new Float64Array(records);
  let count = 0;
  for await (const batch of source.records()) {
    for (const { cells, fault } of batch) {
      if (fault) continue;
      const written = cleanText(cellText(cells[position]));
      const text = typing.isIsbn ? (isbn13(written) ?? isbn13OfShortened(written) ?? written) : written;
      hashes[count++] = hashOf(typing.kind === 'text' ? text : text.replace(/[.,]0{0,2}$|\D/g, ''));
    }
  }
  return hashes.sort().every((hash, at) => hash !== hashes[at - 1]);
}

export async function chooseKey(
  all: readonly Candidate[],
  source: RawRecords,
  records: number,
): Promise<Candidate | undefined> {
  const ranked = all
    .filter(({ profile }) => profile.unrepeated && profile.meaningful === records && !profile.repeated)
    .flatMap((candidate) => ({ candidate, rank: rank(candidate) ?? Infinity }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank);
  for (const { candidate } of ranked) {
    const isKnown = records <= recordsRemembered && candidate.typing.kind === 'text' && !candidate.typing.isIsbn;
    if (isKnown || (await isUnique(candidate, source, records))) return candidate;
  }
  return undefined;
}
