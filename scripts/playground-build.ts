/** Builds the playground as static files, which work from a folder as well as from any web server. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, transform, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { buildManual } from './manual-build.js';
import { writeNotices } from './notices.js';

const workers = ['engine', 'language', 'editor'].map((name) => `playground/workers/${name}.worker.ts`);

const common = {
  bundle: true,
  minify: true,
  target: 'es2022',
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
} satisfies BuildOptions;

const unusedFeatures =
  /[/](languages[/](definitions|features)|diffEditor\w*|structuralDiff|inlineCompletions|colorPicker|gpu|inspectTokens|floatingMenu)[/]/;

/** Monaco's entry points bring in some eighty other languages, and features that Carrel has no use for. */
const trimMonaco: Plugin = {
  name: 'trim-monaco',
  setup(bundler) {
    bundler.onResolve({ filter: unusedFeatures }, ({ path, importer }) =>
      /monaco-editor.*[/\\](vs|out)[/\\]index\.js$/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'export {}' }));
  },
};

/** What playground/page/projects.ts reads: each example's files, as byte strings. */
function exampleFiles(): Record<string, Record<string, string>> {
  const names = readdirSync('examples').filter((name) => existsSync(join('examples', name, 'demo.json')));
  const filesOf = (name: string): [string, string][] =>
    readdirSync(join('examples', name), { recursive: true, encoding: 'utf8' })
      .map((path) => path.replaceAll('\\', '/'))
      .filter((path) => /^(sample\/|demo\.)|\.(carrel|ics)$/.test(path))
      .filter((path) => statSync(join('examples', name, path)).isFile())
      .sort()
      .map((path) => [path, readFileSync(join('examples', name, path), 'latin1')]);
  return Object.fromEntries(names.sort().map((name) => [name, Object.fromEntries(filesOf(name))]));
}

async function buildPage(folder: string): Promise<Metafile> {
  const { metafile } = await build({
    ...common,
    entryPoints: ['playground/page/page.tsx'],
    outdir: folder,
    loader: { '.woff2': 'file', '.ttf': 'file' },
    assetNames: '[name]',
    define: { EXAMPLES: JSON.stringify(exampleFiles()) },
    plugins: [trimMonaco],
  });
  cpSync('playground/page/index.html', join(folder, 'index.html'));
  return metafile;
}

/** The workers' code, split where it is shared or loaded on demand. playground/workers/loader.ts gives the form. */
async function buildParts(folder: string): Promise<Metafile> {
  const { metafile, outputFiles } = await build({
    ...common,
    entryPoints: workers,
    outdir: folder,
    splitting: true,
    format: 'esm',
    loader: { '.ttf': 'binary' },
    // pdfkit works out the address of a colour profile as it loads, though only PDF/A would read it.
    define: { 'import.meta.url': '"file:///"' },
    write: false,
  });
  mkdirSync(folder);
  const outputs = new Map(Object.entries(metafile.outputs).map(([path, output]) => [basename(path), output]));
  for (const { path, text } of outputFiles) {
    const nameOf = (file: string): string => `./${basename(file)}`;
    const { imports } = outputs.get(basename(path))!;
    const needs = imports.filter(({ kind }) => kind === 'import-statement').map((each) => nameOf(each.path));
    let { code } = await transform(text, { format: 'cjs', minify: true });
    for (const each of imports) {
      const name = JSON.stringify(nameOf(each.path));
      code = code.replaceAll(`import(${name})`, `loadPart(${name})`);
    }
    const opening = `carrelPart(${JSON.stringify(nameOf(path))},${JSON.stringify(needs)},`;
    writeFileSync(path, `${opening}function(module,require,loadPart){"use strict";${code}})\n`);
  }
  return metafile;
}

/** Replaces whatever is in `folder`. Gives the paths in it of the files that are loaded only on demand. */
export async function buildPlayground(folder: string): Promise<{ onDemand: string[] }> {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const [page, parts] = await Promise.all([buildPage(folder), buildParts(join(folder, 'parts'))]);
  buildManual(join(folder, 'manual'));
  writeNotices({ ...page, inputs: { ...page.inputs, ...parts.inputs } }, folder);

  // Every sample is read as the page opens, and most are CSV.
  const atOnce = [...workers, 'runtime/exchange/delimited/read.ts'];
  const { outputs } = parts;
  const needed = new Set(Object.keys(outputs).filter((path) => atOnce.includes(outputs[path].entryPoint ?? '')));
  for (const path of needed) {
    for (const each of outputs[path].imports) if (each.kind === 'import-statement') needed.add(each.path);
  }
  const rest = Object.keys(outputs).filter((path) => !needed.has(path));
  return { onDemand: rest.map((path) => join('parts', basename(path))) };
}
