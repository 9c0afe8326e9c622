/** The readers of MARC's four forms. */
import type { CopyKind } from '../../records/copies.js';
import type { RecordKind } from '../../records/record-kind.js';
import type { CellSource, FormatReader, RawRecord } from '../format.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { MarcCells } from './cells.js';
import { MarcCopies, marcCopiesAmong } from './copies.js';
import { readIso2709 } from './iso2709.js';
import { placesOf } from './mapping.js';
import type { FoundRecord } from './record.js';

/** One way of writing records down. */
interface MarcSyntax {
  readonly extension: string;
  /** What goes before and after the records. */
  readonly frame?: readonly [string, string];
  readonly records: () => AsyncIterable<FoundRecord[]>;
}

/** Copies may be imported by themselves, if the records say which title each belongs to. */
function asCopies(kind: RecordKind): MarcCopies | undefined {
  const link =
    kind.header?.keys ?? kind.columns.filter((field) => field.descriptor.references && placesOf(field).length > 0);
  const copies = link.length > 0 ? new MarcCopies(kind, link) : undefined;
  return copies?.isMapped ? copies : undefined;
}

function cellSource(
  form: MarcSyntax,
  kind: RecordKind,
  copyKinds: readonly CopyKind[],
  input: Input,
  options: ReadOptions,
): CellSource {
  const alone = asCopies(kind);
  const copies = alone ? undefined : marcCopiesAmong(copyKinds);
  const newPass = (): MarcCells => new MarcCells(kind, alone ?? copies, input, options);
  let { carried } = newPass();
  const supplies: CellSource['supplies'] = (field) =>
    placesOf(field).length > 0 || field === kind.marcRecord || field === (alone ?? copies)?.position;
  return {
    unit: 'record',
    async *records() {
      const pass = newPass();
      carried = pass.carried;
      for await (const found of form.records()) {
        yield found.flatMap(({ place, record }): RawRecord[] =>
          typeof record === 'string' ? [{ place, cells: [], fault: record }] : pass.recordsOf(record, place),
        );
      }
      for (const note of pass.losses.notes()) options.note?.(note);
    },
    supplies: (field) => supplies(field) || carried.has(field.name),
    copies: copies && { kind: copies.kind, link: copies.link, supplies },
    mayBeStored: alone !== undefined,
    marc: { copies: alone ?? copies },
    rejectsExtension: form.extension,
    async *rejects(places) {
      if (form.frame) yield form.frame[0];
      for await (const found of form.records()) {
        yield* found.filter(({ place }) => places.has(place)).map((one) => one.original());
      }
      if (form.frame) yield form.frame[1];
    },
  };
}

function marcReader(formOf: (input: Input, options: ReadOptions) => Promise<MarcSyntax>): FormatReader {
  return {
    open: async (kind, input, options, copyKinds = []) =>
      cellSource(await formOf(input, options), kind, copyKinds, input, options),
    async marcRecords(input, options) {
      return (await formOf(input, options)).records;
    },
  };
}

export const iso2709Reader = marcReader(async (input, options) => ({
  extension: 'mrc',
  records: () => readIso2709(input, options),
}));

export const marcXmlReader = marcReader(async (input, options) => {
  const { collectionEnd, collectionStart, readMarcXml } = await import('./xml.js');
  return { extension: 'xml', frame: [collectionStart, collectionEnd], records: () => readMarcXml(input, options) };
});

export const marcJsonReader = marcReader(async (input, options) => {
  const { readMarcJson } = await import('./json.js');
  return { extension: 'marcjson', records: () => readMarcJson(input, options) };
});

export const mrkReader = marcReader(async (input, options) => {
  const { readMrk } = await import('./mrk.js');
  return { extension: 'mrk', records: () => readMrk(input, options) };
});
