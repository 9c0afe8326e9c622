import { jsonValue } from '../../values/write.js';
import type { LineFormat } from '../format.js';

/** One object a line, with values as answers give them. An absent value is left out. */
export const jsonLines: LineFormat = (kind) => {
  const columns = kind.marcRecord ? [...kind.columns, kind.marcRecord] : kind.columns;
  const keys = columns.map(({ name }) => `,${JSON.stringify(name)}:`);
  return {
    heading: '',
    line(row): string {
      let members = '';
      columns.forEach(({ slot, type }, at) => {
        const value = row[slot];
        if (value !== undefined) members += keys[at] + JSON.stringify(jsonValue(type, value));
      });
      return `{${members.slice(1)}}\n`;
    },
  };
};
