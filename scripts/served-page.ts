import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Metafile } from 'esbuild';

/** Bundles the page that `carrel serve` shows. Its script, styles and fonts are all files, so a strict policy can hold. */
export async function buildServedPage(folder: string): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: ['ui/entrance/served.tsx', 'ui/entrance/served.css'],
    outdir: folder,
    bundle: true,
    minify: true,
    target: 'es2022',
    loader: { '.woff2': 'file' },
    assetNames: '[name]',
    metafile: true,
    logLevel: 'warning',
  });
  cpSync('ui/entrance/index.html', join(folder, 'index.html'));
  return metafile;
}
