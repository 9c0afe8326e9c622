/** Names the keys of records, and places in a listing, as text. */
import { CarrelError } from '../errors.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Bytes } from '../values/bytes.js';
import type { Sight } from './sight.js';

const mostTickets = 50_000;

/** Where a key holds a value that is not seen, its id must not spell it out, so it gets a ticket that only this process knows. */
class Tickets {
  private readonly byKey = new Map<Bytes, string>();
  readonly keys = new Map<string, Bytes>();

  issue(key: Bytes): string {
    let ticket = this.byKey.get(key);
    if (ticket !== undefined) return ticket;
    if (this.keys.size >= mostTickets) {
      const [[oldTicket, oldKey]] = this.keys;
      this.keys.delete(oldTicket);
      this.byKey.delete(oldKey);
    }
    ticket = crypto.getRandomValues(new Uint32Array(2)).join('-');
    this.byKey.set(key, ticket);
    this.keys.set(ticket, key);
    return ticket;
  }
}

const issued = new WeakMap<RecordKind, Tickets>();

function ticketsOf(sight: Sight, kind: RecordKind): Tickets | undefined {
  if (sight.seesAll(kind, kind.keys)) return undefined;
  if (!issued.has(kind)) issued.set(kind, new Tickets());
  return issued.get(kind);
}

export function idOf(sight: Sight, kind: RecordKind, key: Bytes): string {
  return ticketsOf(sight, kind)?.issue(key) ?? btoa(key);
}

export function keyWithId(sight: Sight, kind: RecordKind, id: string): Bytes {
  const tickets = ticketsOf(sight, kind);
  const isBase64 = /^[A-Za-z0-9+/]*={0,2}$/.test(id) && id.length % 4 === 0;
  const key = tickets ? tickets.keys.get(id) : isBase64 ? atob(id) : undefined;
  if (key === undefined) throw unknownPlace(kind);
  return key;
}

export function unknownPlace(kind: RecordKind): CarrelError {
  return new CarrelError('input', `That is no place in ${kind.name}. Start again from its first page`);
}
