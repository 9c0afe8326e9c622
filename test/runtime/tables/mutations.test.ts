import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { CarrelError } from '../../../runtime/errors.js';
import { streamReport } from '../../../runtime/library/reporting.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import { describeTables } from '../../../runtime/printing/describe-tables.js';
import { checkedTables } from '../../../runtime/tables/read-tables.js';
import type { Tables } from '../../../runtime/tables/tables.js';
import { Random } from '../storage/random.js';
import { example } from '../../support/examples.js';
import { libraryFrom, roll } from '../../support/runtime.js';
import { editable, type Editable } from './rig.js';

const rounds = Number(process.env.CARREL_MUTATIONS ?? 150);
const oddValues = [null, -1, 0, 1, 0.5, 255, 256, 1e9, 1e300, '', 'x', '__proto__', true, false, [], {}, [[]]];

function placesIn(part: Editable, path = ''): { parent: Editable; key: string; path: string }[] {
  if (typeof part !== 'object' || part === null) return [];
  return Object.keys(part).flatMap((key) => [
    { parent: part, key, path: `${path}.${key}` },
    ...placesIn(part[key], `${path}.${key}`),
  ]);
}

/** Most changes keep the shape, so that they reach the checks of meaning and the runtime. */
function mutate(tables: Editable, random: Random): string {
  const places = placesIn(tables);
  // Each name of a property is as likely as any other, however often it comes.
  const nameOf = ({ key }: { key: string }) => key.replace(/^\d+$/, '');
  const name = random.pick([...new Set(places.map(nameOf))]);
  const namesakes = places.filter((place) => nameOf(place) === name);
  const { parent, key, path } = random.pick(namesakes);
  const was = parent[key];
  const other = random.pick(namesakes);
  const choice = random.below(10);
  if (choice === 0) parent[key] = random.pick(oddValues);
  else if (choice === 1 && Array.isArray(parent)) parent.splice(Number(key), 1);
  else if (choice === 1) delete parent[key];
  else if (choice === 2 && Array.isArray(was)) was.splice(random.below(was.length), 1);
  else if (choice < 7 && typeof was === 'boolean') parent[key] = !was;
  else if (choice < 7 && typeof was === 'number') parent[key] = was ^ (1 << random.below(8));
  else parent[key] = structuredClone(other.parent[other.key]);
  return `${path} = ${JSON.stringify(parent[key])?.slice(0, 200)}`;
}

test.each(['desk', 'film-network'])(
  'mutated tables of %s are refused with a place, or are obeyed',
  async (name) => {
    const { tables: sound, sample, script, today, library: number } = await example(name);
    const outcomes = { refused: 0, obeyed: 0 };
    const tolerate = (error: unknown) => {
      if (!(error instanceof CarrelError)) throw error;
    };

    async function work(tables: Tables) {
      describeTables(tables);
      const names = new Set(
        tables.files.flatMap((file) => [`${file.name}.csv`, `${file.name}.${file.detail?.name}.csv`]),
      );
      const files = Object.fromEntries(Object.entries(sample).filter(([file]) => names.has(file)));
      const library = await libraryFrom(tables, today, files);
      await roll(library, script, { library: number });
      for (const { name } of tables.reports)
        await text(streamReport(library, name, { format: 'text' })).catch(tolerate);
      // A value that was packed wrongly, or read as another, would show here.
      expect((await verifyLibrary(library)).faults).toEqual([]);
      outcomes.obeyed++;
    }

    for (let seed = 0; seed < rounds; seed++) {
      const tables = editable(sound);
      const change = mutate(tables, new Random(seed));
      try {
        const checked = await checkedTables(tables, 'tables.json').catch((error: unknown) => {
          expect(error).toBeInstanceOf(CarrelError);
          expect((error as Error).message).toMatch(
            /^tables\.json (holds damaged tables, at \w\S*.*: \S|.*(version|wrote))/,
          );
          outcomes.refused++;
        });
        if (checked) await work(checked).catch(tolerate);
      } catch (cause) {
        throw new Error(`Seed ${seed}: ${change}`, { cause });
      }
    }
    expect(outcomes.refused).toBeGreaterThan(rounds / 5);
    expect(outcomes.obeyed).toBeGreaterThan(rounds / 5);
  },
  600_000,
);
