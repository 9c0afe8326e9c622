import { expect, test } from 'vitest';
import { decodeUtf8, encodeUtf8 } from '../../../runtime/values/bytes.js';

test.each([
  ['é', '\xc3\xa9'],
  ['\ufeff', '\xef\xbb\xbf'],
  ['書', '\xe6\x9b\xb8'],
  ['😀', '\xf0\x9f\x98\x80'],
])('%s keeps its bytes in text of any length', (character, bytes) => {
  for (const count of [1, 682, 683, 1024, 1025, 1365, 1366, 2048, 2049, 5000]) {
    expect(encodeUtf8(character.repeat(count))).toBe(bytes.repeat(count));
    expect(decodeUtf8(bytes.repeat(count))).toBe(character.repeat(count));
  }
});
