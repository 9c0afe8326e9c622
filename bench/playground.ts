/** How much a browser must fetch to run the playground. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildPlayground } from '../scripts/playground-build.js';
import type { Figure } from './figures.js';

const targetMegabytes = 2;

export async function measure(): Promise<Figure[]> {
  const folder = resolve('bench/work/playground');
  const { onDemand } = await buildPlayground(folder);
  const megabytes = (paths: readonly string[]): number =>
    paths.reduce((sum, path) => sum + gzipSync(readFileSync(join(folder, path))).length, 0) / 1e6;
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  const atOnce = megabytes(files.filter((path) => !onDemand.includes(path)));
  return [
    {
      name: 'Playground: editor, compiler, runtime and examples, gzipped',
      value: `${atOnce.toFixed(2)} MB`,
      target: `under ${targetMegabytes} MB`,
      met: atOnce < targetMegabytes,
    },
    { name: 'Playground: other readers, PDF and its fonts, on demand', value: `${megabytes(onDemand).toFixed(2)} MB` },
  ];
}
