import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const sources = ['language', 'runtime', 'cli', 'playground', 'vscode-extension']
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)))
  .filter((path) => /\.tsx?$/.test(path) && !/generated|dist|node_modules/.test(path));

/** Imports of types alone count too: they tie files together for whoever reads them. */
function importsOf(path: string): string[] {
  return ts
    .preProcessFile(readFileSync(path, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .flatMap(({ fileName }) => ['.ts', '.tsx'].map((ending) => join(dirname(path), fileName.replace(/\.js$/, ending))))
    .filter((imported) => existsSync(imported) && sources.includes(imported));
}

test('there are no import cycles', () => {
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (path: string, trail: string[]) => {
    if (trail.includes(path)) return void cycles.push([...trail.slice(trail.indexOf(path)), path].join(' > '));
    if (done.has(path)) return;
    for (const imported of importsOf(path)) visit(imported, [...trail, path]);
    done.add(path);
  };
  for (const path of sources) visit(path, []);
  expect(done.size).toBeGreaterThan(200);
  expect(cycles).toEqual([]);
});
