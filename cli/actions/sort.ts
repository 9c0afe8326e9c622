import { CarrelError } from '../../runtime/errors.js';
import type { FormatName } from '../../runtime/exchange/format-names.js';
import { formatNamed } from '../../runtime/exchange/formats.js';
import type { Input } from '../../runtime/exchange/input.js';
import type { ReadOptions } from '../../runtime/exchange/options.js';
import { formatOf } from '../../runtime/exchange/recognise.js';
import { checkInput, mergeInputs, sortLines, sortRows, type Sequence } from '../../runtime/library/sequential.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { nodeScratch } from '../../runtime/node/scratch.js';
import { orderNamed } from '../../runtime/records/indexes.js';
import { Schema } from '../../runtime/records/schema.js';
import { counted } from '../../runtime/wording.js';
import { loadTables } from '../definition.js';
import { isSameFile } from '../file-names.js';
import { print, say } from '../output.js';
import type { ReadFlags } from '../read-flags.js';
import { readingOf } from '../reading.js';
import { withWildcardsExpanded } from '../shell-slips.js';
import { outputFormat, writeLines, writeRows, type WriteFlags } from '../writing.js';

export type SortFlags = ReadFlags & WriteFlags & { order?: string; memory?: number; check?: boolean };

/** Their readers say what they leave out. A workbook also has formulas, styles and other sheets. */
const rewritable = ['csv', 'tsv', 'jsonl'];

async function sequenceFor(
  definition: string,
  file: string,
  flags: SortFlags,
  options: ReadOptions,
): Promise<Sequence> {
  const kind = new Schema(await loadTables(definition)).kindNamed(file);
  return { kind, order: flags.order === undefined ? undefined : orderNamed(kind, flags.order), options };
}

/** The output holds only the declared fields, so it may take an input's place only if that loses nothing. */
async function write(
  sequence: Sequence,
  inputs: readonly Input[],
  flags: SortFlags,
  writeAs: (sequence: Sequence, format: FormatName) => Promise<void>,
): Promise<void> {
  const { kind, options } = sequence;
  const formatOfInput = async (input: Input): Promise<FormatName> => flags.inputFormat ?? formatOf(input, kind);
  const format = outputFormat(flags, await formatOfInput(inputs[0]));
  const { output } = flags;
  const replaced = output && inputs.find(({ name }) => isSameFile(name, output));
  if (!replaced) return writeAs(sequence, format);

  const refusal = new CarrelError(
    'input',
    `Writing over ${replaced.name} would lose whatever it holds beyond the fields of ${kind.name}. Name another file with -o`,
  );
  if (!rewritable.includes(await formatOfInput(replaced))) throw refusal;
  const note = (message: string): void => {
    say(message);
    if (message.startsWith(`${replaced.name}: `) && / left (out|unused)/.test(message)) throw refusal;
  };
  return writeAs({ ...sequence, options: { ...options, note } }, format);
}

export async function sortAction(definition: string, file: string, path: string, flags: SortFlags): Promise<void> {
  const input = await fileInput(path);
  const sequence = await sequenceFor(definition, file, flags, readingOf(input, flags, flags.check ? '' : 'Sorting…'));
  if (flags.check)
    return print(`${input.name} is in order: ${counted(await checkInput(sequence, input), 'record')}.\n`);
  const budget = { scratch: nodeScratch(), memoryBytes: flags.memory };
  return write(sequence, [input], flags, async (each, format) => {
    const lines = (await formatNamed(format).lines?.())?.(each.kind);
    if (!lines) return writeRows(each.kind, sortRows(each, input, budget), format, flags.output);
    return writeLines(lines.heading, sortLines(each, input, budget, lines.line), flags.output);
  });
}

export async function mergeAction(definition: string, file: string, paths: string[], flags: SortFlags): Promise<void> {
  const inputs = await Promise.all(withWildcardsExpanded(paths).map((path) => fileInput(path)));
  // The inputs are read side by side, so no one of them has a bar.
  const sequence = await sequenceFor(definition, file, flags, { ...readingOf(inputs[0], flags), progress: undefined });
  return write(sequence, inputs, flags, (each, format) =>
    writeRows(each.kind, mergeInputs(each, inputs), format, flags.output),
  );
}
