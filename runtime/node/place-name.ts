/** Tells a database's URL from a folder, and names either without giving away a password. */
import { CarrelError } from '../errors.js';

const hostAndPort = String.raw`(?:[^/?#@:,[\]]*|\[[\da-f:.]+\])(?::\d{1,5})?`;
/** Captures the hosts, which are separated by commas, then the path and the options. */
const urlForm = new RegExp(
  String.raw`^\w+://(?:[^/?#]*@)?(${hostAndPort}(?:,${hostAndPort})*)(/[^?#@]*)?(\?[^#]*)?$`,
  'i',
);

export function isDatabaseUrl(data: string): boolean {
  return /^postgres(ql)?:\/\//i.test(data);
}

/** What messages call a store. A URL loses its user, password and options; one that may hide them elsewhere is refused. */
export function placeName(data: string): string {
  if (!/^\s*[a-z][a-z\d+.:-]+:\/\/|^\s*postgres(ql)?:/i.test(data)) return data;
  if (!isDatabaseUrl(data))
    throw new CarrelError('input', 'The data must be in a folder, or at a URL that starts postgres://');
  const [, hosts, path = '', options = ''] = urlForm.exec(data) ?? [];
  if (hosts === undefined || (path === '' && options.includes('@'))) {
    const form = 'postgres://USER:PASSWORD@HOST:PORT/DATABASE';
    throw new CarrelError(
      'input',
      `The URL is not in the form ${form}. In a password, write / as %2F, ? as %3F and # as %23`,
    );
  }
  return `postgres://${hosts}${path}`;
}
