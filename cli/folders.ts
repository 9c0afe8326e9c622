import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import { kindOfInput } from '../runtime/library/importing.js';
import { cannot } from '../runtime/node/system-errors.js';
import type { RecordKind } from '../runtime/records/record-kind.js';
import type { Schema } from '../runtime/records/schema.js';
import { isClutter } from './file-names.js';
import { say } from './output.js';

/** The inputs in a folder, each named after its file. Whatever else is there is pointed out. */
export async function inputsIn(folder: string, schema: Schema): Promise<{ kind: RecordKind; path: string }[]> {
  const names = await readdir(folder).catch((cause: NodeJS.ErrnoException) => {
    const reason =
      cause.code === 'ENOTDIR'
        ? 'it is not a folder. To import one input, put the name of its file before it'
        : undefined;
    throw cannot('input', `read ${folder}`, cause, reason);
  });
  const named = names
    .sort()
    .filter((name) => !isClutter(name))
    .map((name) => ({ name, kind: kindOfInput(schema, name) }));
  const inputs = schema.kinds.flatMap((kind) =>
    named.filter((each) => each.kind === kind).map(({ name }) => ({ kind, path: join(folder, name) })),
  );
  if (inputs.length === 0) {
    const wanted = schema.kinds.map(({ name }) => `${name}.csv`).join(', ');
    throw new CarrelError(
      'input',
      `Nothing in ${folder} is named after a file of ${schema.tables.system}, such as ${wanted}`,
    );
  }
  const others = named.filter(({ kind }) => !kind).map(({ name }) => name);
  if (others.length > 0) say(`Not imported, as no file has their names: ${others.join(', ')}`);
  return inputs;
}
