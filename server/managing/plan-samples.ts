/** A plan quotes records that stand in its way, on indented lines. The duty `migrate` gives no right to read those. */
import type { Schema } from '../../runtime/records/schema.js';
import type { DefinitionState } from '../../runtime/views/managing.js';
import { may, type Caller } from '../grants.js';

function withoutSamples(lines: readonly string[], isWithheld: (heading: string) => boolean): string[] {
  let heading = '';
  return lines.flatMap((line) => {
    if (line.startsWith(' ')) return isWithheld(heading) ? [] : line;
    heading = line;
    return isWithheld(heading) ? line.replace(/(, such as)?:$/, '.') : line;
  });
}

/** Someone who may read everything is shown the samples, unless they are of a hidden field. */
export function linesShownTo(caller: Caller, { kinds }: Schema, lines: readonly string[]): string[] {
  const fields = kinds.flatMap((kind) => kind.columns.map((field) => ({ name: `${kind.name}.${field.name}`, field })));
  const readsAll = fields.every(({ name }) => may(caller, 'field', name));
  const hidden = fields.filter(({ field }) => field.descriptor.isHidden).map(({ name }) => name);
  return withoutSamples(lines, (heading) => !readsAll || heading.split(' ').some((word) => hidden.includes(word)));
}

export function stateShownTo(caller: Caller, schema: Schema, state: DefinitionState): DefinitionState {
  if (state.state !== 'needs migration') return state;
  const [remarks, obstacles] = [state.remarks, state.obstacles].map((lines) => linesShownTo(caller, schema, lines));
  return { ...state, remarks, obstacles };
}
