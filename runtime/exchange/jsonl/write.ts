import { jsonValue } from '../../values/write.js';
import type { Writer } from '../format.js';

/** One object a line, with values as answers give them. An absent value is left out. */
export const writeJsonLines: Writer = async function* ({ columns }, batches) {
  const keys = columns.map(({ name }) => `,${JSON.stringify(name)}:`);
  for await (const rows of batches) {
    let lines = '';
    for (const row of rows) {
      let members = '';
      columns.forEach(({ slot, type }, at) => {
        const value = row[slot];
        if (value !== undefined) members += keys[at] + JSON.stringify(jsonValue(type, value));
      });
      lines += `{${members.slice(1)}}\n`;
    }
    yield lines;
  }
};
