/** An image is a folder of data sets, under the names that they had in the 1968 catalog. */
import { CarrelError } from '../../errors.js';
import { placeOf, type Disk } from '../../storage/disk.js';
import { largestDataSetBytes } from './logical-record.js';

const catalog = 'FILMLIB.';
export const tapeName = `${catalog}BACKUP`;
export const labelName = `${catalog}LABEL`;

export function dataSetName(file: number): string {
  return catalog + String(file).padStart(2, '0');
}

export const additionsName = dataSetName(0);

/** Undefined for any name but that of a direct-access file or the Additions File. */
export function fileNumberIn(name: string): number | undefined {
  const number = Number(name.slice(catalog.length));
  return number >= 0 && name === dataSetName(number) ? number : undefined;
}

export function isDataSet(name: string): boolean {
  return name === tapeName || name === labelName || fileNumberIn(name) !== undefined;
}

export function refuseOversize(what: string, bytes: number): void {
  if (bytes <= largestDataSetBytes) return;
  throw new CarrelError('input', `${what} is past the 1968 image's limit of ${largestDataSetBytes / 2 ** 20} MB`);
}

export function readDataSet(disk: Disk, name: string): Uint8Array | undefined {
  const file = disk.open(name);
  if (!file) return undefined;
  try {
    refuseOversize(placeOf(disk, name), file.size());
    return file.read(0, file.size());
  } finally {
    file.close();
  }
}
