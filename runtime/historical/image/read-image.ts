/** Reads a 1968 image, from its direct-access files or from its tape, and checks that it suits the definition. */
import { CarrelError } from '../../errors.js';
import type { Schema } from '../../records/schema.js';
import { namesIn, placeOf, type Disk } from '../../storage/disk.js';
import { bytesFromArray } from '../../values/bytes.js';
import { AdditionsFile } from './additions-file.js';
import { additionsName, dataSetName, fileNumberIn, labelName, readDataSet, tapeName } from './data-sets.js';
import { DirectFile } from './direct-file.js';
import { fileFormats, type FileFormat } from './file-format.js';
import { readLabel, recordsChecksum, type LabelEntry } from './label.js';
import { damaged, variableLength, type Lengths, type LogicalRecord } from './logical-record.js';
import { isTape, readTape } from './tape.js';

export interface ImageFile {
  readonly format: FileFormat;
  /** In ID order. */
  readonly records: readonly LogicalRecord[];
  readonly place: string;
  readonly label: LabelEntry | undefined;
}

/** One file of an image, not yet read. */
interface ImageFileSource {
  readonly place: string;
  read(format: FileFormat): { all: readonly LogicalRecord[]; old: readonly LogicalRecord[] };
}

/** A folder that has only its tape is read from that. */
export function readImageFolder(schema: Schema, disk: Disk): ImageFile[] {
  const numbers = namesIn(disk).flatMap((name) => fileNumberIn(name) || []);
  if (numbers.length === 0) return readImageTape(schema, disk, tapeName);
  const labelled = readDataSet(disk, labelName);
  const label = labelled && readLabel(bytesFromArray(labelled), placeOf(disk, labelName));
  const additions = new AdditionsFile(readDataSet(disk, additionsName), placeOf(disk, additionsName));
  const sources = numbers.map((number): [number, ImageFileSource] => {
    const name = dataSetName(number);
    const place = placeOf(disk, dataSetName(number));
    const contents = (): Uint8Array => readDataSet(disk, name) ?? new Uint8Array();
    return [
      number,
      { place, read: (format) => new DirectFile(number, format, contents(), additions, place).records() },
    ];
  });
  return matched(schema, new Map(sources), label, disk.place);
}

export function readImageTape(schema: Schema, disk: Disk, name: string): ImageFile[] {
  const place = placeOf(disk, name);
  const tape = bytesFromArray(readDataSet(disk, name) ?? new Uint8Array());
  if (!isTape(tape)) throw new CarrelError('input', `${place} is neither a backup folder nor a 1968 tape`);
  const { label, files } = readTape(tape, place);
  const sources = files.map(({ number, records, ...lengths }): [number, ImageFileSource] => {
    const read: ImageFileSource['read'] = (format) => {
      if (lengthsText(lengths) === lengthsText(format)) return { all: records, old: records };
      throw unsuited(
        place,
        `file ${number} has ${lengthsText(lengths)}, and ${format.name} has ${lengthsText(format)}`,
      );
    };
    return [number, { place: `${place}, file ${number}`, read }];
  });
  return matched(schema, new Map(sources), label, place);
}

function lengthsText({ headerBytes, detailBytes }: Lengths): string {
  const text = (bytes: number): string => (bytes === variableLength ? 'any length' : `${bytes} bytes`);
  return `headers of ${text(headerBytes)} and ${detailBytes === 0 ? 'no details' : `details of ${text(detailBytes)}`}`;
}

function unsuited(place: string, cause: string): CarrelError {
  return new CarrelError('mismatch', `${place} does not suit this definition: ${cause}`);
}

function matched(
  schema: Schema,
  sources: ReadonlyMap<number, ImageFileSource>,
  label: readonly LabelEntry[] | undefined,
  place: string,
): ImageFile[] {
  const formats = fileFormats(schema);
  // Only a label can tell a file that is newer than the image from one that has been lost.
  const expected = label?.map(({ file }) => file) ?? formats.map(({ number }) => number);
  const missing = expected.find((number) => !sources.has(number));
  if (missing !== undefined) throw damaged(place, undefined, `file ${missing} is missing`);
  return [...sources].map(([number, source]) => {
    const format = formats.find((each) => each.number === number);
    const entry = label?.find(({ file }) => file === number);
    if (label && !entry) throw damaged(source.place, undefined, 'the label does not list this file');
    if (!format) throw unsuited(place, `${schema.tables.system} has no file #${number}`);
    if (format.obstacle) throw unsuited(place, `in ${format.name}, ${format.obstacle}`);
    if (entry && entry.layout !== format.layout)
      throw unsuited(place, `${format.name} #${number} was written with other fields, widths or codes`);
    const { all, old } = source.read(format);
    if (entry && entry.records !== recordsChecksum(old))
      throw damaged(source.place, undefined, 'the records do not have the checksum that the label gives');
    return { format, records: all, place: source.place, label: entry };
  });
}
