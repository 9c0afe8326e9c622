/** ISO 5426, the extended Latin set of older UNIMARC records. As in MARC-8, accents come before their letter. */
import type { Bytes } from '../../values/bytes.js';

/** Sixteen codes to a row, with a space where there is none. */
const rows: Record<number, string> = {
  0x80: '        \x98\x9c      ',
  0xa0: ' ¡„£$¥†§′‘“«♭©℗®',
  0xb0: 'ʻʼ‚   ‡·″’”»♯ʹʺ¿',
  0xc0: '\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c',
  0xd0: '\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d \ufe20\ufe21\ufe23',
  0xe0: ' ÆĐ   Ĳ ŁØŒ Þ   ',
  0xf0: ' æđð ıĳ łøœßþ   ',
};

/** Undefined for a code that the set lacks, or an accent with no letter: both are signs of another encoding. */
export function decodeIso5426(bytes: Bytes): string | undefined {
  let text = '';
  let accents = '';
  for (const byte of bytes) {
    const code = byte.charCodeAt(0);
    const character = code < 0x80 ? byte : (rows[code & 0xf0]?.[code & 0x0f] ?? ' ');
    if (code >= 0x80 && character === ' ') return undefined;
    if (code >= 0xc0 && code < 0xe0) accents += character;
    else {
      text += character + accents;
      accents = '';
    }
  }
  return accents === '' ? text.normalize('NFC') : undefined;
}
