import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript';
import { expect, test } from 'vitest';

const sources = ['language', 'runtime', 'server', 'ui', 'cli', 'playground', 'vscode-extension']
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

test('no two folders side by side import each other', () => {
  const uses = new Set<string>();
  for (const path of sources) {
    for (const imported of importsOf(path)) {
      const [from, to] = [path, imported].map((file) => dirname(file).split(sep));
      const parting = from.findIndex((folder, depth) => folder !== to[depth]);
      if (parting < 0 || parting >= to.length) continue;
      uses.add([from, to].map((folders) => folders.slice(0, parting + 1).join('/')).join(' > '));
    }
  }
  expect(uses).toContain('runtime/tables > runtime/values');
  expect([...uses].filter((use) => uses.has(use.split(' > ').reverse().join(' > ')))).toEqual([]);
});

test.each([
  ['runtime/values/new.ts', '../tables/tables.js', 'values/ comes before tables/'],
  ['runtime/exchange/marc/new.ts', '../../printing/report.js', 'exchange/ comes before printing/'],
  ['server/new.ts', '../cli/output.js', 'server/ may not import cli/'],
])('ESLint stops %s from importing %s', async (filePath, imported, message) => {
  const [{ messages }] = await new ESLint().lintText(`import '${imported}';\n`, { filePath });
  expect(messages).toMatchObject([{ message: expect.stringContaining(message) }]);
});
