import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CarrelError } from '../../runtime/errors.js';
import { importInputs, type Import, type Imported } from '../../runtime/library/importing.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { suggestedCommand } from '../../runtime/node/shell-words.js';
import { counted } from '../../runtime/wording.js';
import { isNamedAsRecords } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { inputsIn } from '../folders.js';
import { interruptible } from '../interruption.js';
import { withLibrary } from '../library.js';
import { announce, say, writeOutput } from '../output.js';
import { clearProgress } from '../progress.js';
import type { ReadFlags } from '../read-flags.js';
import { isPipe, readingOf } from '../reading.js';

export type ImportFlags = StoreFlags &
  ReadFlags & { replace?: boolean; mirror?: boolean; maxDeleted?: number; skipBad?: boolean; memory?: number };

export function importAction(
  definition: string,
  target: string,
  path: string | undefined,
  flags: ImportFlags,
): Promise<void> {
  if (flags.maxDeleted !== undefined && !flags.mirror) {
    throw new CarrelError('input', '--max-deleted is a limit for --mirror. Without that, an import deletes nothing');
  }
  const mirror = flags.mirror ? { most: flags.maxDeleted ?? 0 } : undefined;
  return withLibrary(definition, flags, 'load', async (library) => {
    const { schema } = library;
    if (path === undefined && !existsSync(target) && schema.kinds.some(({ name }) => name === target)) {
      throw new CarrelError('input', `Name the input after ${target}, such as ${target.toLowerCase()}.csv`);
    }
    if (path !== undefined && !existsSync(path) && isNamedAsRecords(target)) {
      throw new CarrelError(
        'input',
        `The input comes last: ${suggestedCommand(['carrel', 'import', definition, path, target])}`,
      );
    }
    const wanted = path === undefined ? await inputsIn(target, schema) : [{ kind: schema.kindNamed(target), path }];
    const imports: Import[] = [];
    for (const { kind, path } of wanted) {
      const input = await fileInput(path);
      imports.push({ kind, input, options: readingOf(input, flags, 'Storing…') });
    }
    const { inputs, faults } = await interruptible((signal) =>
      importInputs(library, imports, { ...flags, mirror, signal }).finally(clearProgress),
    );
    for (const fault of faults) say(fault);
    for (const [at, result] of inputs.entries()) {
      const own = { ...result, kind: wanted[at].kind };
      for (const { kind, stored, deleted } of result.copies ? [own, result.copies] : [own]) {
        const deletions = mirror ? `, ${deleted.toLocaleString('en-US')} deleted` : '';
        await announce(`${kind.name}: ${counted(stored, 'record')} stored${deletions}.\n`);
      }
      if (result.skipped > 0)
        say(`${counted(result.skipped, 'bad row')} written to ${await writeRejects(result, wanted[at].path)}.`);
    }
  });
}

/** Beside the input or, where that cannot be written to, in the current folder. Nothing is overwritten. */
async function writeRejects(result: Imported['inputs'][number], input: string): Promise<string> {
  const stem = isPipe(input) ? 'input' : basename(input).replace(/(\.bad\d*)?\.[^.]*$/, '');
  const writeIn = async (folder: string): Promise<string> => {
    for (let count = 1; ; count++) {
      const path = join(folder, `${stem}.bad${count > 1 ? count : ''}.${result.rejectsExtension}`);
      if (existsSync(path)) continue;
      await writeOutput(result.rejects(), path);
      return path;
    }
  };
  return isPipe(input) ? writeIn('.') : writeIn(dirname(input)).catch(() => writeIn('.'));
}
