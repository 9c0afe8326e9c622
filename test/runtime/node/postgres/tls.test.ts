import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Database } from '../../../../runtime/node/postgres/database.js';
import { carrel } from '../../../support/command.js';
import { program, scratchFolder } from '../../../support/environment.js';
import { deskPath } from '../../../support/library.js';
import { hasPostgres, sql, startPostgres, type Cluster } from '../../../support/postgres.js';

const openssl = program('openssl');
const psql = program('psql');

type Outcome = 'tls' | 'plain' | 'refused';

describe.skipIf(!hasPostgres || !openssl || !psql)('TLS', () => {
  let folder: string;
  let secure: Cluster;
  let bare: Cluster;
  /** `named` reaches the server by the name in its certificate, and `misnamed` by another. */
  let urls: Record<'named' | 'misnamed' | 'noTls' | 'tlsOnly' | 'plainOnly' | 'byCertificate', string>;

  function makeCertificates(): void {
    const run = (command: string) => execFileSync(openssl!, command.split(' '), { cwd: folder, stdio: 'pipe' });
    const make = (name: string, subject: string, rest = '') =>
      run(
        `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${subject} -keyout ${name}.key -out ${name}.crt${rest}`,
      );
    const signed = ' -CA root.crt -CAkey root.key -addext basicConstraints=CA:FALSE';
    make('root', 'Root');
    make('other', 'Other');
    make('server', '127.0.0.1', signed);
    make('client', 'holder', signed);
    run('pkey -in client.key -aes256 -passout pass:phrase -out locked.key');
    writeFileSync(join(folder, 'index'), '');
    writeFileSync(join(folder, 'ca.cnf'), '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\n');
    const authority = 'ca -config ca.cnf -cert root.crt -keyfile root.key';
    run(`${authority} -gencrl -crldays 2 -out empty.crl`);
    run(`${authority} -revoke server.crt`);
    run(`${authority} -gencrl -crldays 2 -out revoked.crl`);
  }

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'carrel-test-'));
    makeCertificates();
    secure = await startPostgres();
    bare = await startPostgres();
    const named = await secure.database();
    const as = (account: string) => named.replace(/\/\/.*@/, `//${account}@`);
    urls = {
      named,
      misnamed: named.replace('127.0.0.1', 'localhost'),
      noTls: await bare.database(),
      tlsOnly: as('strict:one'),
      plainOnly: as('lax:one'),
      byCertificate: as('holder'),
    };
    await sql(named, "CREATE USER strict PASSWORD 'one'; CREATE USER lax PASSWORD 'one'; CREATE USER holder");
    await sql(named, 'ALTER SYSTEM SET ssl = on');
    await sql(named, "ALTER SYSTEM SET ssl_ca_file = 'root.crt'");
    for (const name of ['root.crt', 'server.crt', 'server.key'])
      secure.writeFile(name, readFileSync(join(folder, name), 'utf8'));
    const rules = [
      'host all carrel all scram-sha-256',
      'hostssl all strict all scram-sha-256',
      'hostnossl all lax all scram-sha-256',
      'hostssl all holder all cert',
    ];
    secure.writeFile('pg_hba.conf', `${rules.join('\n')}\n`);
    secure.crash();
  });

  afterAll(() => {
    secure?.stop();
    bare?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  /**
   * `given` has options of the URL, variables, and files for ~/.postgresql as `~name=file`, separated by spaces.
   * Gives the URL, and sets the rest.
   */
  function arrange(server: keyof typeof urls, given: string): string {
    const home = scratchFolder();
    mkdirSync(join(home, '.postgresql'));
    vi.stubEnv('HOME', home);
    const options = new URLSearchParams();
    for (const [name, word] of given
      .split(' ')
      .filter(Boolean)
      .map((each) => each.split('='))) {
      const value = /\.(crt|key|crl)$/.test(word) ? join(folder, word) : word;
      if (name.startsWith('~')) copyFileSync(value, join(home, '.postgresql', name.slice(1)));
      else if (name.startsWith('PG')) vi.stubEnv(name, value);
      else options.set(name, value);
    }
    return options.size > 0 ? `${urls[server]}?${options}` : urls[server];
  }

  const question = "SELECT CASE WHEN ssl THEN 'tls' ELSE 'plain' END FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

  async function outcomeOf(url: string, warn: (message: string) => void = () => undefined): Promise<unknown> {
    const database = new Database(url, 'it', warn);
    try {
      return (await database.ask('reading', [question]))[0][0][0];
    } catch (error) {
      expect((error as Error).message).toMatch(/^Cannot connect to it: /);
      return 'refused';
    } finally {
      await database.close();
    }
  }

  test.each<[keyof typeof urls, string, Outcome]>([
    ['named', '', 'tls'],
    ['named', 'sslmode=disable', 'plain'],
    ['named', 'sslmode=allow', 'plain'],
    ['named', 'sslmode=require', 'tls'],
    ['named', 'ssl=true', 'tls'],
    ['named', 'PGSSLMODE=require', 'tls'],
    ['named', 'PGSSLMODE=require sslmode=disable', 'plain'],
    ['noTls', '', 'plain'],
    ['noTls', 'sslmode=prefer', 'plain'],
    ['noTls', 'PGSSLMODE=require', 'refused'],
    ['tlsOnly', 'sslmode=allow', 'tls'],
    ['tlsOnly', 'sslmode=disable', 'refused'],
    ['plainOnly', 'sslmode=prefer', 'plain'],
    ['plainOnly', 'sslmode=require', 'refused'],
    ['named', 'sslmode=prefer sslrootcert=other.crt', 'plain'],
    ['named', 'sslmode=require PGSSLROOTCERT=other.crt', 'refused'],
    ['named', 'sslmode=require ~root.crt=other.crt', 'refused'],
    ['named', 'sslmode=require sslrootcert=missing.crt', 'tls'],
    ['misnamed', 'sslmode=require sslrootcert=root.crt', 'tls'],
    ['named', 'sslmode=verify-ca', 'refused'],
    ['misnamed', 'sslmode=verify-ca PGSSLROOTCERT=root.crt', 'tls'],
    ['named', 'sslmode=verify-ca PGSSLROOTCERT=other.crt', 'refused'],
    ['named', 'sslmode=verify-full', 'refused'],
    ['named', 'sslmode=verify-full sslrootcert=missing.crt', 'refused'],
    ['named', 'PGSSLMODE=verify-full PGSSLROOTCERT=root.crt', 'tls'],
    ['named', 'sslmode=verify-full ~root.crt=root.crt', 'tls'],
    ['named', 'sslmode=verify-full sslrootcert=root.crt PGSSLROOTCERT=other.crt', 'tls'],
    ['misnamed', 'sslmode=verify-full sslrootcert=root.crt', 'refused'],
    ['named', 'sslmode=verify-ca sslrootcert=root.crt sslcrl=empty.crl', 'tls'],
    ['named', 'sslmode=verify-ca sslrootcert=root.crt PGSSLCRL=revoked.crl', 'refused'],
    ['named', 'sslmode=verify-ca ~root.crt=root.crt ~root.crl=revoked.crl', 'refused'],
    ['byCertificate', '', 'refused'],
    ['byCertificate', 'sslcert=client.crt sslkey=client.key', 'tls'],
    ['byCertificate', 'PGSSLCERT=client.crt PGSSLKEY=client.key', 'tls'],
    ['byCertificate', '~postgresql.crt=client.crt ~postgresql.key=client.key', 'tls'],
    ['byCertificate', 'sslcert=client.crt sslkey=locked.key sslpassword=phrase', 'tls'],
    ['byCertificate', 'sslcert=client.crt sslkey=locked.key sslpassword=wrong', 'refused'],
    ['byCertificate', 'sslcert=client.crt sslkey=missing.key', 'refused'],
  ])('%s with "%s" is %s, as for psql', async (server, given, expected) => {
    const url = arrange(server, given);
    const { status, stdout } = spawnSync(psql!, ['-XwAt', '-c', question, url], { encoding: 'utf8' });
    expect({ psql: status === 0 ? stdout.trim() : 'refused', carrel: await outcomeOf(url) }).toEqual({
      psql: expected,
      carrel: expected,
    });
  });

  test.each<[string, Outcome]>([
    ['sslmode=no-verify sslrootcert=other.crt', 'tls'],
    ['PGSSLMODE=no-verify', 'tls'],
    ['ssl=no-verify', 'tls'],
    ['ssl=1', 'tls'],
    ['ssl=0', 'plain'],
    ['uselibpqcompat=true sslmode=require', 'tls'],
  ])('the client library’s own "%s" is %s', async (given, expected) => {
    expect(await outcomeOf(arrange('named', given))).toBe(expected);
  });

  test.each([
    ['sslrootcert=other.crt', 'is used without TLS'],
    ['sslmode=require sslrootcert=missing.crt', 'certificate is not checked'],
    ['sslmode=required sslrootcert=root.crt', '"required" is not an sslmode'],
  ])('the slip in "%s" gets one warning', async (given, warning) => {
    const warn = vi.fn();
    expect(await outcomeOf(arrange('named', given), warn)).not.toBe('refused');
    expect(warn.mock.calls).toEqual([[expect.stringContaining(warning)]]);
  });

  const exporting = (url: string, env = {}) => carrel(['export', deskPath, 'Items', '--data', url], { env });
  const quietSuccess = { status: 0, stderr: expect.stringMatching(/^Nothing is stored in \S+ yet.\n$/) };

  test('the command prints no warning for sslmode=require, or for a password from the password file', () => {
    const url = new URL(arrange('named', 'sslmode=require'));
    const file = join(scratchFolder(), 'passwords');
    writeFileSync(file, `127.0.0.1:${url.port}:*:carrel:${url.password}\n`, { mode: 0o600 });
    url.password = '';
    expect(exporting(url.href, { PGPASSFILE: file })).toMatchObject(quietSuccess);
  });

  test('with no root certificate file, the authorities that Node trusts are used, and the name is checked', () => {
    const env = { NODE_EXTRA_CA_CERTS: join(folder, 'root.crt') };
    expect(exporting(arrange('named', 'sslmode=verify-full'), env)).toMatchObject(quietSuccess);
    expect(exporting(arrange('misnamed', 'sslmode=verify-ca'), env).stderr).toContain('certificate is not trusted');
    expect(exporting(arrange('named', 'sslmode=verify-full')).stderr).toContain('in sslrootcert or PGSSLROOTCERT');
  });
});
