/** Reads a database's URL, and the PG… variables that fill its gaps, by psql's rules. */
import type pg from 'pg';
import { parse } from 'pg-connection-string';
import { CarrelError } from '../../errors.js';

export interface DatabaseHost {
  /** A name, an IP address, or the folder of a Unix socket. */
  readonly name: string;
  readonly port: number;
}

/** The options that are obeyed here and not by the client library, each with the variable that stands in for it. */
const variables = {
  host: 'PGHOST',
  port: 'PGPORT',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  ssl: undefined,
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcrl: 'PGSSLCRL',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslpassword: undefined,
  sslnegotiation: 'PGSSLNEGOTIATION',
  ssl_min_protocol_version: 'PGSSLMINPROTOCOLVERSION',
  ssl_max_protocol_version: 'PGSSLMAXPROTOCOLVERSION',
} as const;

type OptionName = keyof typeof variables;
export type AddressOptions = Partial<Record<OptionName, string>>;

export interface Address {
  readonly hosts: readonly DatabaseHost[];
  readonly options: AddressOptions;
  /** The user, password and database, and any other options, as the client library takes them. */
  readonly login: pg.ClientConfig;
}

const defaultPort = 5432;

/** `url` has passed `placeName`, which gave `place`. */
export function readAddress(url: string, place: string): Address {
  const [, start, hostList, path, query = ''] = /^(\w+:\/\/(?:[^/?#]*@)?)([^/?#]*)([^?#]*)(\?[^#]*)?/.exec(url) ?? [];
  const options: AddressOptions = {};
  const others: string[] = [];
  for (const pair of query.slice(1).split('&')) {
    const [name, value] = [...new URLSearchParams(pair)][0] ?? ['', ''];
    if (Object.hasOwn(variables, name)) options[name as OptionName] = value;
    else others.push(pair);
  }

  const listed = hostList.split(',').map((each) => /^\[?(.*?)\]?(?::(\d+))?$/.exec(each) ?? []);
  options.host ||= listed.map(([, name]) => decoded(name)).join(',');
  options.port ||= listed.map(([, , port = '']) => port).join(',');
  if (/^,*$/.test(options.port)) options.port = '';
  options.sslmode ||= modeOfSslOption(options.ssl);
  for (const [name, variable] of Object.entries(variables))
    options[name as OptionName] ||= (variable && process.env[variable]) || undefined;

  // The library's reader takes one host, so it is shown a stand-in.
  const login = parse(`${start}host${path}?${others.join('&')}`) as pg.ClientConfig;
  return { hosts: hostsOf(options, place), options, login };
}

function hostsOf({ host = '', port = '' }: AddressOptions, place: string): DatabaseHost[] {
  const names = host.split(',');
  const ports = port.split(',');
  if (ports.length !== 1 && ports.length !== names.length)
    throw badOption(place, `${ports.length} ports cannot be matched to ${names.length} hosts`);
  return names.map((name, at) => {
    const text = ports[at] ?? ports[0];
    const number = Number(text || defaultPort);
    if (!Number.isInteger(number) || number < 1 || number > 65535) throw badOption(place, `"${text}" is not a port`);
    return { name: name || 'localhost', port: number };
  });
}

/** `ssl` is the client library's own option. psql knows only `ssl=true`. */
function modeOfSslOption(ssl: string | undefined): string | undefined {
  if (!ssl) return undefined;
  if (ssl === 'no-verify') return ssl;
  return ssl === '0' || ssl === 'false' ? 'disable' : 'require';
}

/** A percent sign that starts no escape stands for itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function badOption(place: string, reason: string): CarrelError {
  return new CarrelError('input', `Cannot connect to ${place}: ${reason}`);
}
