import { CarrelError } from '../errors.js';
import { fromJsonForm, type JsonForm } from './json-form.js';
import { tablesVersion, type Tables } from './tables.js';

/** Takes tables that came from outside: a file, or a program. `source` is what messages call them. */
export async function checkedTables(value: unknown, source: string): Promise<Tables> {
  const version = typeof value === 'object' && value !== null && 'carrel' in value ? value.carrel : undefined;
  if (typeof version !== 'number')
    throw new CarrelError('definition', `${source} does not hold tables that \`carrel compile\` wrote`);
  if (version !== tablesVersion) {
    throw new CarrelError(
      'definition',
      `${source} holds tables of version ${version}, and this Carrel reads version ${tablesVersion}`,
    );
  }
  // Loaded here, so that a command which starts from a definition never pays for it.
  const { faultInTables } = await import('./checks/check-tables.js');
  const fault = faultInTables(value);
  if (fault) throw new CarrelError('definition', `${source} holds damaged tables, at ${fault}`);
  return fromJsonForm(value as JsonForm);
}
