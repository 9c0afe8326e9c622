/**
 * What a generation holds beside its store.
 *
 *     note     the CRC-32 of the next line, in hexadecimal; then the note, as one line of JSON
 *     files/   the files that it carries, as plain text. The note has the checksum of each
 *     keep     while this is there, whatever it holds, the generation is not rotated away
 */
import { checksum } from '../blocks/checksum.js';
import { type Disk, readWhole } from '../disk.js';
import type { Stamp } from './stamp.js';

const noteName = 'note';
const keepName = 'keep';
const filesName = 'files';
const checksumDigits = 8;

/** A file that a system needs beside its store. */
export interface CarriedFile {
  readonly role: 'definition' | 'calendar' | 'tokens';
  /** Its path from the definition's folder, with `/` between the parts. */
  readonly name: string;
  readonly text: string;
}

export interface GenerationNote extends Stamp {
  /** The mark of the store that was copied, if it was a block store. The journal goes on from there. */
  readonly mark?: string;
  /** No earlier file of the journal has anything that is later than the generation. */
  readonly journalFile: number;
  /** The journal does not lead here from the generation before. */
  readonly followsGap?: boolean;
}

interface StoredNote extends GenerationNote {
  readonly files: readonly (Omit<CarriedFile, 'text'> & { readonly path: string; readonly checksum: number })[];
}

/** Whether a carried file's name stays within the folder that it is joined to, on every system. */
export function staysInside(name: string): boolean {
  return name.split(/[/\\]/).every((part) => part !== '' && part !== '..' && !part.includes(':'));
}

function lastPartOf(name: string): string {
  return name.replace(/.*[/\\:]/s, '');
}

export async function writeNote(
  generation: Disk,
  note: GenerationNote,
  carried: readonly CarriedFile[],
): Promise<void> {
  const encoder = new TextEncoder();
  const files: StoredNote['files'][number][] = [];
  for (const [at, { role, name, text }] of carried.entries()) {
    const path = `${filesName}/${staysInside(name) ? name : `elsewhere-${at}/${lastPartOf(name)}`}`;
    const bytes = encoder.encode(text);
    await writeFile(generation, path, bytes);
    files.push({ role, name, path, checksum: checksum(bytes, 0) });
  }
  const line = JSON.stringify({ ...note, files });
  const sum = checksum(encoder.encode(line), 0).toString(16).padStart(checksumDigits, '0');
  await writeFile(generation, noteName, encoder.encode(`${sum}\n${line}`));
}

/** Undefined for a generation of the first release, which has none, and where it is damaged. */
export function readNote(generation: Disk): StoredNote | undefined {
  const bytes = readWhole(generation, noteName);
  if (!bytes) return undefined;
  const decoder = new TextDecoder();
  const sum = parseInt(decoder.decode(bytes.subarray(0, checksumDigits)), 16);
  const line = bytes.subarray(checksumDigits + 1);
  return line.length > 0 && checksum(line, 0) === sum ? (JSON.parse(decoder.decode(line)) as StoredNote) : undefined;
}

/** The files that a generation carries, and the names of those that it should but which are missing or damaged. */
export function readCarriedFiles(generation: Disk): { files: CarriedFile[]; spoilt: string[] } {
  const files: CarriedFile[] = [];
  const spoilt: string[] = [];
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  for (const { role, name, path, checksum: sum } of readNote(generation)?.files ?? []) {
    const bytes = readWhole(generation, path);
    if (bytes && checksum(bytes, 0) === sum) files.push({ role, name, text: decoder.decode(bytes) });
    else spoilt.push(name);
  }
  return { files, spoilt };
}

export function keepForGood(generation: Disk, reason: string): Promise<void> {
  const text = `${reason}\nThis backup is never rotated away while this file is here.\n`;
  return writeFile(generation, keepName, new TextEncoder().encode(text));
}

/** Notepad adds .txt to a name. */
export function isKeptForGood(generation: Disk): boolean {
  return [keepName, `${keepName}.txt`].some((name) => generation.sizeOf(name) !== undefined);
}

async function writeFile(top: Disk, path: string, bytes: Uint8Array): Promise<void> {
  const parts = path.split('/');
  const folder = parts.slice(0, -1).reduce((parent, name) => parent.folder(name), top);
  await folder.make();
  const file = await folder.create(parts[parts.length - 1]);
  try {
    await file.append(bytes);
    await file.sync();
  } finally {
    file.close();
  }
  await folder.sync();
}
