import type { RecordKind } from '../../records/record-kind.js';
import { arrayFromBytes, encodeUtf8, type Bytes } from '../../values/bytes.js';
import type { Row } from '../../values/value.js';
import { outputError, type FormatWriter, type WrittenCopies } from '../format.js';
import { RecordBuilder } from './build.js';
import { MarcCopies } from './copies.js';
import { packIso2709 } from './iso2709.js';
import { isUnimarc, type MarcRecord } from './record.js';

/** `mark` is what the leader says of the encoding. */
function marked({ leader, fields }: MarcRecord, mark: string): MarcRecord {
  return { leader: leader.padEnd(24).replace(/(?<=^[^]{9})[^]/, mark), fields };
}

/** UNIMARC has no such mark, and names its character set in 100 $a. Only where that would mislead is it given one. */
function inUnicode(record: MarcRecord): MarcRecord {
  if (!isUnimarc(record)) return marked(record, 'a');
  const codedData = record.fields.find(({ tag }) => tag === '100')?.subfields[0]?.[1];
  const isAscii = record.fields.every(({ subfields }) => subfields.every(([, text]) => !/[^ -~]/.test(text)));
  return isAscii || codedData?.slice(26, 28) === '50' ? record : marked(record, 'a');
}

/** The text of each batch, with each record as `write` gives it. */
async function* written(
  kind: RecordKind,
  batches: AsyncIterable<readonly Row[]>,
  copies: WrittenCopies | undefined,
  write: (record: MarcRecord, row: Row) => string,
): AsyncIterable<string> {
  const builder = new RecordBuilder(kind, copies && new MarcCopies(copies.kind, copies.link));
  for await (const rows of batches) {
    const copyRows = await copies?.of(rows);
    yield rows.map((row, at) => write(builder.build(row, copyRows?.[at]), row)).join('');
  }
}

function iso2709Writer(pack: (record: MarcRecord) => { bytes: Bytes } | string): FormatWriter {
  return async function* (kind, batches, copies) {
    const bytesOf = (record: MarcRecord, row: Row): Bytes => {
      const packed = pack(record);
      if (typeof packed === 'string') throw outputError(kind, row, undefined, packed);
      return packed.bytes;
    };
    for await (const bytes of written(kind, batches, copies, bytesOf)) yield arrayFromBytes(bytes);
  };
}

export const writeMarc = iso2709Writer((record) => packIso2709(inUnicode(record), encodeUtf8));

/** MARC-8 is no encoding of UNIMARC, so such a record stays in UTF-8, and says so. */
export const writeMarc8: FormatWriter = async function* (kind, batches, copies) {
  const { encodeMarc8 } = await import('./marc8-encoder.js');
  const write = iso2709Writer((record) =>
    isUnimarc(record) ? packIso2709(marked(record, 'a'), encodeUtf8) : packIso2709(marked(record, ' '), encodeMarc8),
  );
  yield* write(kind, batches, copies);
};

export const writeMarcXml: FormatWriter = async function* (kind, batches, copies) {
  const { collectionEnd, collectionStart, recordXml } = await import('./xml.js');
  const { beyondXml } = await import('../text/xml.js');
  yield collectionStart;
  yield* written(kind, batches, copies, (record, row) => {
    const xml = recordXml(inUnicode(record));
    if (xml.search(beyondXml) < 0) return xml;
    const field = kind.columns.find(({ slot }) => String(row[slot]).search(beyondXml) >= 0) ?? kind.marcRecord;
    throw outputError(kind, row, field?.name, 'XML cannot hold its control character. Use --format marc8');
  });
  yield collectionEnd;
};

/** One array, with a record on each line. */
export const writeMarcJson: FormatWriter = async function* (kind, batches, copies) {
  const { recordJson } = await import('./json.js');
  let count = 0;
  yield '[';
  yield* written(kind, batches, copies, (record) => `${count++ === 0 ? '' : ','}\n${recordJson(inUnicode(record))}`);
  yield '\n]\n';
};

export const writeMrk: FormatWriter = async function* (kind, batches, copies) {
  const { recordMrk } = await import('./mrk.js');
  yield* written(kind, batches, copies, recordMrk);
};
