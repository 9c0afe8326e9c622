/** The sample data of a definition: `NAME-sample/`, as `carrel init --example` writes it, or else `sample/`. */
import * as vscode from 'vscode';
import type { Sample } from '../language/lsp/preview-messages.js';
import { parseIsoDate } from '../runtime/values/dates.js';

const mostMegabytes = 20;
/** What Finder, Explorer and Office leave in a folder without being asked. */
const clutter = /^(\.|~\$)|^(thumbs\.db|desktop\.ini)$/i;

const { fs } = vscode.workspace;
const orNothing = <T>(work: Thenable<T>): Promise<T | undefined> => Promise.resolve(work).catch(() => undefined);

export async function sampleBeside(definition: vscode.Uri): Promise<Sample> {
  const beside = (name: string): vscode.Uri => vscode.Uri.joinPath(definition, '..', name);
  const stem = definition.path.replace(/^.*\/|\.\w+$/g, '');
  const warnings: string[] = [];
  const settings = await settingsIn(beside('demo.json'), warnings);
  for (const folder of [`${stem}-sample`, 'sample']) {
    const entries = await orNothing(fs.readDirectory(beside(folder)));
    if (!entries) continue;
    const names = entries.flatMap(([name, type]) => (type & vscode.FileType.File && !clutter.test(name) ? [name] : []));
    return { ...settings, folder, files: await filesIn(beside(folder), names.sort(), warnings), warnings };
  }
  return { ...settings, files: [], warnings };
}

async function filesIn(folder: vscode.Uri, names: readonly string[], warnings: string[]): Promise<Sample['files']> {
  const files = [];
  let roomBytes = mostMegabytes * 2 ** 20;
  for (const name of names) {
    const uri = vscode.Uri.joinPath(folder, name);
    const fits = ((await orNothing(fs.stat(uri)))?.size ?? 0) <= roomBytes;
    const bytes = fits ? await orNothing(fs.readFile(uri)) : undefined;
    // A Buffer would reach the page as a list of numbers.
    if (bytes) files.push({ name, bytes: new Uint8Array(bytes) });
    else
      warnings.push(`${name} was left out: ${fits ? 'it cannot be read' : `a sample is at most ${mostMegabytes} MB`}.`);
    roomBytes -= bytes?.length ?? 0;
  }
  return files;
}

/** An example's demo.json gives the day and the library that its sample was written for. */
async function settingsIn(uri: vscode.Uri, warnings: string[]): Promise<Pick<Sample, 'today' | 'library' | 'reports'>> {
  const bytes = await orNothing(fs.readFile(uri));
  try {
    const { today, library, reports } = JSON.parse(bytes ? new TextDecoder().decode(bytes) : '{}');
    return {
      today: typeof today === 'string' && parseIsoDate(today) !== undefined ? today : undefined,
      library: Number.isInteger(library) ? library : undefined,
      reports: Array.isArray(reports) ? reports.filter((report) => typeof report?.name === 'string') : [],
    };
  } catch (error) {
    warnings.push(`demo.json was passed over: ${(error as Error).message}`);
    return { reports: [] };
  }
}
