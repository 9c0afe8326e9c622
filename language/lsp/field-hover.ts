/** What a hover says of a field: first what it means to those who use it, and last how the tables describe it. */
import { AstUtils } from 'langium';
import { InputFlag, InternalFlag, OutputFlag, rowOfDescriptor } from '../../runtime/tables/descriptor-rows.js';
import type { Descriptor } from '../../runtime/tables/descriptors.js';
import { counted } from '../../runtime/wording.js';
import * as ast from '../generated/ast.js';
import type { Compilation } from '../compiler/compilation.js';
import { fieldClass } from '../compiler/files/field-numbers.js';
import { typeWords } from '../compiler/files/types.js';
import { partOf, recordName } from '../names/outline.js';
import { plain } from './symbols.js';
import { typeOf } from './written-types.js';

type Flag = keyof typeof InputFlag | keyof typeof OutputFlag | keyof typeof InternalFlag;

const mostCodesShown = 12;

/** The flags that are left out say no more than the field's type, class and storage do. */
const flagSentences: Readonly<Partial<Record<Flag, string>>> = {
  IOPTNL: 'It may be left out.',
  INOINP: 'It is never taken from a request.',
  INOMOV: 'It is checked, and then dropped.',
  IEQUAL: 'It must be one of a list of values.',
  IRANGE: 'It must be within a range.',
  IPRECV: 'What is typed is converted.',
  IPSTCV: 'It has a check digit.',
  ONOMOV: 'It is never sent in an answer.',
  OSUBFL: 'It is part of a group.',
  OPRECV: 'It is shown by its meaning.',
  OPSTCV: 'It is reshaped when shown.',
  MCALTB: 'It is looked up in another file.',
};

/** Paragraphs of Markdown, of which some may be empty. */
export function aboutField(field: ast.Field, compilation: Compilation | undefined): string[] {
  const file = AstUtils.getContainerOfType(field, ast.isFile)!;
  const part = partOf(field);
  const owner = plain(recordName({ file, detail: part === 'detail' }));
  const number = field.number === undefined ? 'A field' : `Field ${field.number}`;
  const identity = `${number} of **${owner}**: ${fieldClass(part, field.key).words}.`;
  const descriptor = compilation?.descriptors.get(field);
  if (!descriptor) return [codesOf(field), identity];

  const flags = flagsOf(descriptor);
  const meaning = [`Holds ${valuesOf(descriptor)}.`, ...flags.flatMap((flag) => flagSentences[flag] ?? [])].join(' ');
  // The layout of a file with a mistake in it is not what will be stored.
  if (compilation?.doubtful.has(file)) return [meaning, codesOf(field), identity];
  const inTables = flags.length > 0 ? `Flags in the tables: ${flags.map((flag) => `\`${flag}\``).join(', ')}.` : '';
  return [meaning, codesOf(field), `${identity} ${storageOf(descriptor)}`, inTables];
}

function valuesOf({ type, length }: Descriptor): string {
  const words = plain(typeWords(type));
  if (type.repeated || length === 0) return words;
  if (type.kind === 'text') return `${words} of up to ${counted(length, 'character')}`;
  return type.kind === 'number' ? `${words} of up to ${counted(length, 'digit')}` : words;
}

function storageOf({ startBit: start, bits: width, part, presenceBit }: Descriptor): string {
  if (part === 'io') return 'It is not stored.';
  const bits = width === 1 ? `Bit ${start}` : `Bits ${start}-${start! + width - 1} (${width} wide)`;
  const storage = start === null ? 'Of variable length' : bits;
  return presenceBit === undefined ? `${storage}.` : `${storage}; bit ${presenceBit} says whether it is there.`;
}

function flagsOf(descriptor: Descriptor): Flag[] {
  const { EINPOP, EOUTOP, EMANOP } = rowOfDescriptor(descriptor);
  const setIn = (bits: number, flags: Readonly<Record<string, number>>): Flag[] =>
    Object.keys(flags).filter((name) => bits & flags[name]) as Flag[];
  return [...setIn(EINPOP, InputFlag), ...setIn(EOUTOP, OutputFlag), ...setIn(EMANOP, InternalFlag)];
}

/** Codes that are written in the field's own line are already in sight. */
function codesOf(field: ast.Field): string {
  const codes = ast.isCodeType(field.type) ? [] : (typeOf(field)?.codes ?? []);
  const lines = codes.slice(0, mostCodesShown).map((entry) => `- **${plain(entry.code)}** ${plain(entry.meaning)}`);
  if (codes.length > mostCodesShown) lines.push(`- and ${codes.length - mostCodesShown} more`);
  return lines.join('\n');
}
