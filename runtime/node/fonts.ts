/** Finds the fonts for PDFs: in the `fonts` folder beside the bundle or, when run from source, in their packages. */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CarrelError } from '../errors.js';
import type { FontFile, Fonts } from '../printing/formats/fonts.js';
import { cannot } from './system-errors.js';

const regular = 'dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf';
const bold = 'dejavu-fonts-ttf/ttf/DejaVuSansMono-Bold.ttf';
const fallbacks = [
  'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
  '@fontsource/unifontex/files/unifontex-latin-400-normal.woff',
];

/** What the build puts in `dist/fonts`: each file's name there, and its path under node_modules. */
export const bundledFonts: Readonly<Record<string, string>> = {
  ...Object.fromEntries([regular, bold, ...fallbacks].map((path) => [basename(path), path])),
  'DejaVu-LICENSE': 'dejavu-fonts-ttf/LICENSE',
  'UnifontEX-LICENSE': '@fontsource/unifontex/LICENSE',
};

/** `extra` names font files to try, before Carrel's own fallbacks, for characters that the main font lacks. */
export function nodeFonts(extra: readonly string[] = []): Fonts {
  return {
    regular: bundled(regular),
    bold: bundled(bold),
    fallbacks: [...extra.map(named), ...fallbacks.map(bundled)],
  };
}

/** Read at once, so that a wrong name is heard of whether or not the font is needed. */
function named(path: string): FontFile {
  try {
    const bytes = readFileSync(path);
    return { name: path, read: () => bytes };
  } catch (cause) {
    throw cannot('input', `read the font ${path}`, cause);
  }
}

function bundled(packagePath: string): FontFile {
  const name = basename(packagePath);
  return { name, read: () => readFileSync(locate(name, packagePath)) };
}

function locate(name: string, packagePath: string): string {
  // This code may be in the bundle's own folder, or in a folder of chunks inside it.
  const places = ['./fonts/', '../fonts/'].map((folder) => fileURLToPath(new URL(folder + name, import.meta.url)));
  try {
    return places.find((path) => existsSync(path)) ?? createRequire(import.meta.url).resolve(packagePath);
  } catch (cause) {
    throw new CarrelError('storage', `The font ${places[0]} is missing. Install Carrel again.`, { cause });
  }
}
