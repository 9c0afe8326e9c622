/** How much a browser must fetch to run the playground. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildPlayground } from '../scripts/playground-build.js';
import { atMost, type Figure } from './figures.js';
import { workFolder } from './processes.js';

const targetMegabytes = 2;

export async function measure(): Promise<Figure[]> {
  const folder = workFolder('playground')();
  const { onDemand } = await buildPlayground(folder);
  const megabytes = (paths: readonly string[]): number =>
    paths.reduce((sum, path) => sum + gzipSync(readFileSync(join(folder, path))).length, 0) / 1e6;
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (path) => statSync(join(folder, path)).isFile() && !path.startsWith('manual'),
  );
  const atOnce = megabytes(files.filter((path) => !onDemand.includes(path)));
  return [
    atMost('Playground: editor, compiler, runtime and examples, gzipped', atOnce, targetMegabytes, ' MB'),
    { name: 'Playground: other readers, PDF and its fonts, on demand', value: `${megabytes(onDemand).toFixed(2)} MB` },
  ];
}
