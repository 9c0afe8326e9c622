import { arrayFromBytes, encodeUtf8, type Bytes } from '../../values/bytes.js';
import { outputError, type FormatWriter } from '../format.js';
import { recordBuilder } from './build.js';
import { packIso2709 } from './iso2709.js';

/** `mark` is what the leader says of the encoding. */
function iso2709Writer(mark: string, encode: (text: string) => Bytes): FormatWriter {
  return async function* (kind, batches) {
    const build = recordBuilder(kind);
    for await (const rows of batches) {
      const records = rows.map((row) => {
        const { leader, fields } = build(row);
        const packed = packIso2709({ leader: leader.slice(0, 9) + mark + leader.slice(10), fields }, encode);
        if (typeof packed === 'string') throw outputError(kind, row, undefined, packed);
        return packed.bytes;
      });
      yield arrayFromBytes(records.join(''));
    }
  };
}

export const writeMarc = iso2709Writer('a', encodeUtf8);

export const writeMarc8: FormatWriter = async function* (kind, batches) {
  yield* iso2709Writer(' ', (await import('./marc8-encoder.js')).encodeMarc8)(kind, batches);
};

export const writeMarcXml: FormatWriter = async function* (kind, batches) {
  const { collectionEnd, collectionStart, recordXml } = await import('./xml.js');
  const { beyondXml } = await import('../text/xml.js');
  const build = recordBuilder(kind);
  yield collectionStart;
  for await (const rows of batches) {
    const records = rows.map((row) => {
      const xml = recordXml(build(row));
      if (xml.search(beyondXml) < 0) return xml;
      const field = kind.columns.find(({ slot }) => String(row[slot]).search(beyondXml) >= 0);
      throw outputError(kind, row, field?.name, 'XML cannot hold its control character. Use --format marc8');
    });
    yield records.join('');
  }
  yield collectionEnd;
};

/** One array, with a record on each line. */
export const writeMarcJson: FormatWriter = async function* (kind, batches) {
  const { recordJson } = await import('./json.js');
  const build = recordBuilder(kind);
  let count = 0;
  yield '[';
  for await (const rows of batches) {
    yield rows.map((row) => `${count++ === 0 ? '' : ','}\n${recordJson(build(row))}`).join('');
  }
  yield '\n]\n';
};

export const writeMrk: FormatWriter = async function* (kind, batches) {
  const { recordMrk } = await import('./mrk.js');
  const build = recordBuilder(kind);
  for await (const rows of batches) yield rows.map((row) => recordMrk(build(row))).join('');
};
