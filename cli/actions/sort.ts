import { formatOfName, type WriteFormat } from '../../runtime/exchange/formats.js';
import type { Input } from '../../runtime/exchange/input.js';
import { writeRecords } from '../../runtime/exchange/write.js';
import { checkInput, mergeInputs, sortInput, type Sequence } from '../../runtime/library/sequential.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { nodeScratch } from '../../runtime/node/scratch.js';
import { orderNamed } from '../../runtime/records/indexes.js';
import { Schema } from '../../runtime/records/schema.js';
import type { Row } from '../../runtime/values/value.js';
import { loadTables } from '../definition.js';
import { counted, print, refuseBinaryOnTerminal, writeOutput } from '../output.js';
import type { ReadFlags } from '../read-flags.js';
import { readingOf } from '../reading.js';

export type SortFlags = ReadFlags & {
  order?: string;
  format?: WriteFormat;
  output?: string;
  memory?: number;
  check?: boolean;
};

async function sequenceFor(definition: string, file: string, input: Input, flags: SortFlags): Promise<Sequence> {
  const kind = new Schema(await loadTables(definition)).kindNamed(file);
  return {
    kind,
    order: flags.order === undefined ? undefined : orderNamed(kind, flags.order),
    options: readingOf(input, flags),
  };
}

function write(
  { kind }: Sequence,
  rows: AsyncIterable<Row[]>,
  input: Input,
  { format, output, inputFormat }: SortFlags,
): Promise<void> {
  format ??= formatOfName(output ?? '') ?? inputFormat ?? formatOfName(input.name) ?? 'csv';
  refuseBinaryOnTerminal(format, output);
  return writeOutput(writeRecords(kind, rows, format), output);
}

export async function sortAction(definition: string, file: string, path: string, flags: SortFlags): Promise<void> {
  const input = await fileInput(path);
  const sequence = await sequenceFor(definition, file, input, flags);
  if (flags.check)
    return print(`${input.name} is in order: ${counted(await checkInput(sequence, input), 'record')}.\n`);
  const budget = { scratch: nodeScratch(), memoryBytes: flags.memory };
  return write(sequence, sortInput(sequence, input, budget), input, flags);
}

export async function mergeAction(definition: string, file: string, paths: string[], flags: SortFlags): Promise<void> {
  const inputs = await Promise.all(paths.map((path) => fileInput(path)));
  const sequence = await sequenceFor(definition, file, inputs[0], flags);
  // The inputs are read side by side, so no one of them has a bar.
  const quiet = { ...sequence, options: { ...sequence.options, progress: undefined } };
  return write(sequence, mergeInputs(quiet, inputs), inputs[0], flags);
}
