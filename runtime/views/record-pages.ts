/** Pages through a file or a search of it, with bounded work for each page. A place is a pass, and a place in that. */
import type { FoundRecord } from '../evaluation/frame.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import type { Snapshot } from '../storage/store.js';
import { isListedIn, readPass, type PassPlace } from './pass-reading.js';
import { countIn, keysIn, searchIn, textIn } from './questions.js';
import { idOf, keyWithId, unknownPlace } from './record-ids.js';
import { passesFor } from './search-passes.js';
import { Presenter } from './shown-record.js';
import type { Sight } from './sight.js';
import type { RecordPage, RecordQuery } from './views.js';

/** A page ends after this many entries, however few of them it shows. */
const entriesRead = 5000;
export const mostRecords = 200;

interface ListingPlace {
  readonly pass: number;
  readonly last: PassPlace;
}

function placeIn(sight: Sight, kind: RecordKind, after: unknown): ListingPlace | undefined {
  if (after === undefined) return undefined;
  const parts = /^(\d{1,3})(?:\.(.+)|-(\d{1,9}))$/.exec(textIn('after', after));
  if (!parts) throw unknownPlace(kind);
  return { pass: Number(parts[1]), last: parts[2] ? keyWithId(sight, kind, parts[2]) : Number(parts[3]) };
}

function placeText(sight: Sight, kind: RecordKind, { pass, last }: ListingPlace): string {
  return typeof last === 'number' ? `${pass}-${last}` : `${pass}.${idOf(sight, kind, last)}`;
}

export async function recordPage(
  sight: Sight,
  snapshot: Snapshot,
  kind: RecordKind,
  query: RecordQuery,
): Promise<RecordPage> {
  const limit = countIn('limit', query.limit ?? 50, mostRecords);
  const passes = passesFor(sight, kind, {
    under: keysIn('under', query.under ?? [], kind),
    search: searchIn('search', query.search),
    byName: query.byName === true,
  });
  const start = placeIn(sight, kind, query.after);
  const presenter = new Presenter(sight, snapshot);
  const found: FoundRecord[] = [];
  const page = async (place?: ListingPlace): Promise<RecordPage> => ({
    records: await mapFetching(found, (foundRecord) => [presenter.record(kind, foundRecord)]),
    ...(place && { next: placeText(sight, kind, place) }),
  });

  let place: ListingPlace | undefined;
  let read = 0;
  for (let number = start?.pass ?? 0; number < passes.length; number++) {
    const from = number === start?.pass ? start.last : undefined;
    for await (const batch of readPass(kind, passes[number], snapshot, { from })) {
      for (const { foundRecord, last } of batch) {
        const wanted = foundRecord && isListedIn(passes, number, foundRecord);
        if (read++ === entriesRead || (wanted && found.length === limit)) return page(place);
        if (wanted) found.push(foundRecord);
        place = { pass: number, last };
      }
    }
  }
  return page();
}
