/** Packs the package, installs it in an empty folder, and follows the manual there. */
import { execSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { commandPath, environment } from '../support/command.js';
import { deskText } from '../support/library.js';
import { isWindows } from '../support/programs.js';
import { fencesOf } from './fences.js';

const home = mkdtempSync(join(tmpdir(), 'carrel-test-'));
afterAll(() => rmSync(home, { recursive: true, force: true }));

beforeAll(() => {
  // Packing the checkout itself would build it again, under the feet of the other tests.
  const [source, manifest] = [join(home, 'source'), JSON.parse(readFileSync('package.json', 'utf8'))];
  cpSync(dirname(commandPath), join(source, 'dist'), { recursive: true });
  for (const folder of ['docs', 'examples']) cpSync(folder, join(source, folder), { recursive: true });
  writeFileSync(join(source, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  writeFileSync(join(home, 'package.json'), '{ "type": "module" }');
  const tarball = execSync('npm pack ./source --silent', { cwd: home }).toString().trim();
  execSync(`npm install ./${tarball} --prefer-offline --no-audit --no-fund --silent`, { cwd: home });
  rmSync(source, { recursive: true });
});

function folder(name: string): string {
  mkdirSync(join(home, name));
  return join(home, name);
}

function shell(command: string, cwd: string) {
  const PATH = `${join(home, 'node_modules/.bin')}${delimiter}${process.env.PATH}`;
  const env = environment({ PATH, XDG_CACHE_HOME: join(home, 'cache') });
  const { status, stdout } = spawnSync(`${command} 2>&1`, { cwd, env, shell: true, encoding: 'utf8' });
  const output = stdout.replace(/[\ufeff\r]/g, '');
  return { status, output: isWindows ? output.replaceAll('\\', '/') : output };
}

test('the demo runs', () => {
  expect(shell('carrel demo', home)).toEqual({
    status: 0,
    output: expect.stringContaining('The Wind in the Willows is due on 2027-01-18'),
  });
});

test('the tutorial runs as it is written', () => {
  const cwd = folder('tutorial');
  for (const { language, argument: file, text } of fencesOf('docs/tutorial.md')) {
    const path = join(cwd, file);
    if (language === 'carrel') appendFileSync(path, `\n${text}`);
    else if (language === 'diff') {
      const [before, after] = [/^\+.*\n/gm, /^-.*\n/gm].map((other) => text.replace(other, '').replace(/^./gm, ''));
      expect(readFileSync(path, 'utf8')).toContain(before);
      writeFileSync(path, readFileSync(path, 'utf8').replace(before, after));
    } else if (language !== 'console') writeFileSync(path, text);
    else {
      for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
        const { status, output } = shell(command, cwd);
        expect(status, `${command}\n${output}`).toBe(shown.includes('Nothing was changed') ? 1 : 0);
        for (const passage of shown.split('…\n')) expect(output, command).toContain(passage);
      }
    }
  }
  expect(readFileSync(join(cwd, 'catalogue.pdf'), 'latin1')).toMatch(/^%PDF/);
});

test("the API's example runs, and its types check", () => {
  const cwd = folder('api');
  const [{ text }] = fencesOf('docs/api.md');
  writeFileSync(join(cwd, 'desk.carrel'), deskText);
  writeFileSync(join(cwd, 'example.js'), text);
  expect(shell('node example.js', cwd)).toEqual({
    status: 0,
    output: expect.stringMatching(/^Ships on 2027-01-11\n[^]*Emma/),
  });

  const misuse = `import * as runtime from 'carrel/runtime';\n// @ts-expect-error It has no compiler.\nruntime.compile('');`;
  writeFileSync(join(cwd, 'example.ts'), `${text}${misuse}`);
  const flags = `--noEmit --strict --lib es2023 --module nodenext --types node --typeRoots "${resolve('node_modules/@types')}"`;
  expect(shell(`node "${resolve('node_modules/typescript/bin/tsc')}" ${flags} example.ts`, cwd)).toEqual({
    status: 0,
    output: '',
  });
});

test('it exports what docs/api.md lists, and no more', () => {
  const names = (entry: string) =>
    shell(`node -e "import('${entry}').then((all) => console.log(Object.keys(all).join()))"`, home);
  expect([names('carrel').output, names('carrel/runtime').output]).toEqual([
    'CarrelError,compile,open\n',
    'CarrelError,open\n',
  ]);
});
