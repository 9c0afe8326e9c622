/** What MARCXML and workbooks share. saxes fetches nothing and expands no entity that a file declares. */
import { SaxesParser } from 'saxes';

export interface XmlHandlers {
  /** Names come without their prefix. */
  open(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** `failure` makes the error to throw where the XML is not well formed. */
export function xmlParser(handlers: XmlHandlers, failure: (cause: string, line: number) => Error): SaxesParser {
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => handlers.open(localName(name), attributes as Record<string, string>));
  parser.on('closetag', ({ name }) => handlers.close?.(localName(name)));
  parser.on('text', (text) => handlers.text?.(text));
  parser.on('cdata', (text) => handlers.text?.(text));
  parser.on('error', ({ message }) => {
    throw failure(message.replace(/^\d+:\d+: |\.$/g, ''), parser.line);
  });
  return parser;
}

/** Characters that XML 1.0 cannot hold, even as references. */
export const beyondXml = /(?![\t\n\r\x7f-\x9f])\p{Cc}|[\ufffe\uffff]/gu;

const references: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };

export function escapeXml(text: string): string {
  return text.replace(/[&<>"\r]/g, (sign) => references[sign]);
}
