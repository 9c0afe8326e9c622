/** Images in memory. */
import { loadImage } from '../../../../runtime/historical/image/load-image.js';
import { readImageFolder, readImageTape } from '../../../../runtime/historical/image/read-image.js';
import { writeImage } from '../../../../runtime/historical/image/write-image.js';
import type { OpenLibrary } from '../../../../runtime/library/open-library.js';
import { readWhole } from '../../../../runtime/storage/disk.js';
import { MemoryDisk } from '../../../../runtime/storage/memory-disk.js';
import type { Entry } from '../../../../runtime/storage/store.js';
import type { Tables } from '../../../../runtime/tables/tables.js';
import { libraryFrom } from '../../../support/runtime.js';

/** Each data set, by its name without `FILMLIB.`. */
export type Image = Record<string, Buffer>;

export const today = '1968-04-29';

export function hex(...parts: string[]): Buffer {
  return Buffer.from(parts.join('').replace(/\s/g, ''), 'hex');
}

export async function imageOf(library: OpenLibrary): Promise<Image> {
  const disk = new MemoryDisk();
  await library.reading((snapshot) => writeImage(library.schema, snapshot, disk));
  return Object.fromEntries(
    disk.list().map((name) => [name.replace('FILMLIB.', ''), Buffer.from(readWhole(disk, name)!)]),
  );
}

export async function restored(tables: Tables, image: Image, from: 'disk' | 'tape' = 'disk'): Promise<OpenLibrary> {
  const disk = new MemoryDisk(Object.entries(image).map(([name, bytes]) => [`FILMLIB.${name}`, bytes] as const));
  const library = await libraryFrom(tables, today);
  const { schema } = library;
  await loadImage(
    from === 'tape' ? readImageTape(schema, disk, 'FILMLIB.BACKUP') : readImageFolder(schema, disk),
    library,
  );
  return library;
}

export function without(image: Image, ...names: string[]): Image {
  return Object.fromEntries(Object.entries(image).filter(([name]) => !names.includes(name)));
}

/** Every record, index entry and booking, as stored. */
export function entriesOf(library: OpenLibrary): Promise<Entry[]> {
  return library.reading(async (snapshot) => {
    const entries: Entry[] = [];
    for await (const batch of snapshot.stream({ low: '\x01' }))
      entries.push(...batch.map(({ key, record }) => ({ key, record })));
    return entries;
  });
}
