/** `npm run bench [NAME…]` runs the benchmarks that are named, or all of them. docs/performance.md explains them. */
import { cpus } from 'node:os';
import type { Figure } from './figures.js';

const benchmarks: Record<string, () => Promise<{ measure(): Figure[] | Promise<Figure[]> }>> = {
  booking: () => import('./booking.js'),
  'booking-minutes': () => import('./booking-minutes.js'),
  bulk: () => import('./bulk.js'),
  counter: () => import('./counter.js'),
  crowds: () => import('./crowds.js'),
  desk: () => import('./desk.js'),
  editing: () => import('./editing.js'),
  'film-network': () => import('./film-network.js'),
  history: () => import('./history.js'),
  http: () => import('./http.js'),
  marc: () => import('./marc.js'),
  memory: () => import('./memory.js'),
  playground: () => import('./playground.js'),
  scale: () => import('./scale.js'),
  'school-year': () => import('./school-year.js'),
  search: () => import('./search.js'),
};

const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(benchmarks, name))) {
  console.error(`The benchmarks are: ${Object.keys(benchmarks).join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of asked.length > 0 ? asked : Object.keys(benchmarks)) {
  console.log(`\n${name}`);
  try {
    for (const { name: what, value, target, met } of await (await benchmarks[name]()).measure()) {
      console.log(`  ${what}: ${value}${target ? ` [${met ? 'met' : 'MISSED'}: ${target}]` : ''}`);
    }
  } catch (error) {
    // One that lacks its peer should not hold back the rest.
    console.log(`  Not measured. ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
