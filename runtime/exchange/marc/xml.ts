/** MARCXML: a collection, a single record, or records inside another document such as an OAI-PMH or SRU answer. */
import { limits } from '../../limits.js';
import { bytesFromArray } from '../../values/bytes.js';
import { inputError, recordLimit } from '../format.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { TextInput } from '../text/decode.js';
import { escapeXml, xmlParser, type XmlHandlers } from '../text/xml.js';
import type { FoundRecord, MarcField, MarcRecord } from './record.js';

export const collectionStart =
  '<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n';
export const collectionEnd = '</collection>\n';

export function recordXml({ leader, fields }: MarcRecord): string {
  let xml = `  <record>\n    <leader>${escapeXml(leader)}</leader>\n`;
  for (const { tag, value, indicators = '  ', subfields } of fields) {
    if (value !== undefined) {
      xml += `    <controlfield tag="${escapeXml(tag)}">${escapeXml(value)}</controlfield>\n`;
      continue;
    }
    const [first, second] = [...indicators.padEnd(2)].map(escapeXml);
    xml += `    <datafield tag="${escapeXml(tag)}" ind1="${first}" ind2="${second}">\n`;
    for (const [code, text] of subfields)
      xml += `      <subfield code="${escapeXml(code)}">${escapeXml(text)}</subfield>\n`;
    xml += '    </datafield>\n';
  }
  return `${xml}  </record>\n`;
}

/** A declaration of UTF-8 adds nothing, and one of UTF-16 that can be read as ASCII is false. */
function declaredEncoding(start: Uint8Array): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(bytesFromArray(start))?.[1];
  return name && /^utf/i.test(name) ? undefined : name?.replace(/^iso-8859-1$/i, 'windows-1252');
}

class RecordBuilder implements XmlHandlers {
  count = 0;
  root?: string;
  readonly found: FoundRecord[] = [];
  private leader = '';
  private fields: MarcField[] = [];
  private code = '';
  private content = '';

  open(name: string, { tag = '', ind1, ind2, code = '' }: Record<string, string>): void {
    this.root ??= name;
    if (name === 'record') [this.leader, this.fields] = ['', []];
    else if (name === 'controlfield') this.fields.push({ tag, subfields: [] });
    else if (name === 'datafield') this.fields.push({ tag, indicators: (ind1 || ' ') + (ind2 || ' '), subfields: [] });
    else if (name === 'subfield') this.code = code;
    else if (name !== 'leader') return;
    this.content = '';
  }

  text(text: string): void {
    this.content += text;
  }

  close(name: string): void {
    const field = this.fields.at(-1);
    if (name === 'leader') this.leader = this.content;
    else if (name === 'controlfield' && field) field.value = this.content;
    else if (name === 'subfield') field?.subfields.push([this.code, this.content]);
    else if (name === 'record' && field) {
      // An envelope's own `record` closes after this one, by which time there are no fields.
      const record = { leader: this.leader, fields: this.fields };
      this.found.push({ place: ++this.count, record, original: () => recordXml(record) });
      this.fields = [];
    }
  }
}

/** Tags and indentation make a record several times as long as its text. */
const longestRecordXml = 8 * limits.recordBytes;

export async function* readMarcXml(input: Input, options: ReadOptions): AsyncIterable<FoundRecord[]> {
  const builder = new RecordBuilder();
  let ended = false;
  const parser = xmlParser(builder, (cause, line) => {
    const what = ended && builder.root ? 'the file is cut short' : 'this is not well-formed XML';
    return inputError(input, `record ${builder.count + 1}, line ${line}`, `${what} (${cause})`);
  });
  let started = false;
  let pending = 0;
  for await (const piece of new TextInput(input, options, declaredEncoding).pieces()) {
    parser.write(started ? piece : piece.trimStart());
    started ||= piece.trim() !== '';
    pending = builder.found.length > 0 ? 0 : pending + piece.length;
    if (pending > longestRecordXml) throw inputError(input, `record ${builder.count + 1}`, `it is over ${recordLimit}`);
    yield builder.found.splice(0);
  }
  ended = true;
  parser.close();
  if (builder.count === 0 && builder.root !== 'collection') {
    throw inputError(input, undefined, `this XML holds no MARC records: it is a <${builder.root}> document`);
  }
}
