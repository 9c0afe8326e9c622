/** Sorts out the files that the user drops or chooses. */
import { useEffect, useState } from 'preact/hooks';
import { markedUtf16 } from '../../runtime/exchange/text/byte-order.js';
import { limits } from '../../runtime/limits.js';
import type { DataFile } from '../engine/data-files.js';
import { isNeighbour, ownProject } from './projects.js';
import type { PlaygroundSession } from './session.js';

/** Everything here is held in memory, several times over. */
const mostDataBytes = 64 * 2 ** 20;

async function read(file: File, mostBytes: number): Promise<DataFile> {
  const { name } = file;
  if (file.size > mostBytes) throw new Error(`${name} is over ${mostBytes / 2 ** 20} MB, the limit in the playground.`);
  try {
    return { name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch (cause) {
    throw new Error(`Cannot read ${name}. If it is a folder, drop the files that are in it.`, { cause });
  }
}

async function readText(file: File): Promise<string> {
  const { bytes } = await read(file, limits.definitionBytes);

  try {
    return new TextDecoder(markedUtf16(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new Error(`${file.name} is not UTF-8 text. Save it as UTF-8, and try again.`, { cause });
  }
}

/** A definition becomes a project, and calendars go beside it. Gives the rest, which should be records. */
export async function takeFiles(session: PlaygroundSession, files: readonly File[]): Promise<DataFile[]> {
  const definitions = files.filter(({ name }) => /\.carrel$/i.test(name));
  const calendars = files.filter(({ name }) => isNeighbour(name));
  const others = files.filter((file) => !definitions.includes(file) && !calendars.includes(file));
  const data = await Promise.all(others.map((file) => read(file, mostDataBytes)));
  const texts = await Promise.all(calendars.map(async (file) => [file.name, await readText(file)] as const));
  const neighbours = Object.fromEntries(texts);
  const { draft } = session.state.open!;

  for (const file of definitions) {
    const text = await readText(file);
    await session.add(ownProject(file.name, 'A definition of your own.', { text, neighbours, today: draft.today }));
  }
  if (definitions.length === 0 && calendars.length > 0) {
    session.edit({ neighbours: { ...draft.neighbours, ...neighbours } });
    session.say({ tone: 'good', text: `The definition can now use ${Object.keys(neighbours).join(' and ')}.` });
  }
  return data;
}

/** Whether files are being dragged over the page. */
export function useDropping(onDrop: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        handle(event);
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    on('dragover', () => setOver(true));
    on('dragleave', ({ relatedTarget }) => setOver(relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      setOver(false);
      onDrop([...dataTransfer!.files]);
    });
    return () => listening.abort();
  }, []);
  return isOver;
}
