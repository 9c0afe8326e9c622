import { describe, onTestFinished } from 'vitest';
import { openInNode } from '../../../../runtime/node/open.js';
import { hasPostgres } from '../../../support/postgres.js';
import { testMirroring } from '../../loading/mirror-cases.js';
import { useCluster } from './rig.js';

describe.skipIf(!hasPostgres)('mirroring on PostgreSQL', () => {
  const cluster = useCluster();

  testMirroring(async (tables) => {
    const library = await openInNode(tables, { data: await cluster.database(), today: '2027-01-04' });
    onTestFinished(() => library.close());
    return library;
  });
});
