import { afterAll, beforeAll } from 'vitest';
import type { Library } from '../../../../cli/index.js';
import { rowsOf } from '../../../support/library.js';
import { startPostgres, type Cluster } from '../../../support/postgres.js';

/** One cluster for the tests of a `describe`. */
export function useCluster(): Pick<Cluster, 'database' | 'crash'> {
  let cluster: Cluster;
  beforeAll(async () => void (cluster = await startPostgres()));
  afterAll(() => cluster?.stop());
  return { database: (clauses) => cluster.database(clauses), crash: () => cluster.crash() };
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at + 1);
}

/** Gives the desk members, and titles of one copy each, numbered from 1. */
export async function stock(desk: Library, count: number): Promise<void> {
  await Promise.all(
    upTo(count).flatMap((number) => [
      rowsOf(desk, 'AddMember', { member: number, name: `Member ${number}` }),
      rowsOf(desk, 'AddItem', { id: number, title: `Title ${number}` }),
    ]),
  );
}

/** A day that the van serves. Once a title's one copy is booked for it, no near day is left either. */
export const wanted = '2027-01-12';
