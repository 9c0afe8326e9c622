/** A backup folder holds `generation-1`, `generation-2` and so on, each a block store of its own, and perhaps a journal. */
import { CarrelError } from '../../errors.js';
import { tablesIn } from '../blocks/contents.js';
import { type Disk, namesIn } from '../disk.js';
import { journalName } from './journal.js';
import { type GenerationNote, isKeptForGood, readNote } from './note.js';

export const generationPrefix = 'generation-';
/** A generation has these names while it is written and while it is removed, so a numbered one is always whole. */
export const incomingName = `${generationPrefix}incoming`;
export const outgoingName = `${generationPrefix}outgoing`;

export interface Generation {
  readonly name: string;
  readonly disk: Disk;
  /** Undefined where its manifest is damaged. */
  readonly tables: string | undefined;
  readonly note: GenerationNote | undefined;
  readonly isKeptForGood: boolean;
}

export function generationAt(disk: Disk, name: string): Generation {
  return { name, disk, tables: tablesIn(disk), note: readNote(disk), isKeptForGood: isKeptForGood(disk) };
}

/** Newest first. */
export function generationsIn(folder: Disk): Generation[] {
  return numberedNames(folder, generationPrefix).map((name) => generationAt(folder.folder(name), name));
}

export function isGenerationName(name: string): boolean {
  return numberIn(name, generationPrefix) > 0;
}

function strangerIn(folder: Disk): string | undefined {
  const ours = [incomingName, outgoingName, journalName];
  return namesIn(folder).find((name) => !ours.includes(name) && !isGenerationName(name));
}

export function isBackupFolder(folder: Disk): boolean {
  return strangerIn(folder) === undefined && numberedNames(folder, generationPrefix).length > 0;
}

export function refuseStrangers(folder: Disk): void {
  const stranger = strangerIn(folder);
  if (stranger === undefined) return;
  throw new CarrelError('input', `Backups need a folder of their own, and ${folder.place} holds ${stranger}`);
}

/** The number after `prefix`, or 0 for any other name. */
function numberIn(name: string, prefix: string): number {
  const digits = name.startsWith(prefix) ? name.slice(prefix.length) : '';
  return /^\d{1,15}$/.test(digits) ? Number(digits) : 0;
}

/** Newest first. */
export function numberedNames(disk: Disk, prefix: string): string[] {
  return namesIn(disk)
    .filter((name) => numberIn(name, prefix) > 0)
    .sort((one, other) => numberIn(other, prefix) - numberIn(one, prefix));
}

export function nextName(disk: Disk, prefix: string): string {
  return prefix + (numberIn(numberedNames(disk, prefix)[0] ?? '', prefix) + 1);
}
