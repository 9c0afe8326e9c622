/** Every route that the server has, as every kind of caller. A new route fails here until its rule is stated. */
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Evaluator } from '../../runtime/evaluation/expressions.js';
import { Schema } from '../../runtime/records/schema.js';
import { duties } from '../../runtime/tables/roles.js';
import { Executor } from '../../runtime/transactions/executor.js';
import { pageFiles } from '../../server/pages.js';
import { routes } from '../../server/routes.js';
import { commandPath, succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { tablesOf } from '../support/runtime.js';
import { addToken, serve } from './server.js';
import { addUser, password, signIn } from './signing-in.js';

const text = `system Shelf { history 9 days }
file Books #1 {
  header {
    key #1 id : number(6) auto
    #10 title : text(40)
    #11 donor : text(40) optional
  }
  search (title, donor)
}
file Readers #2 {
  header {
    key #1 card : text(10)
    #10 name    : text(40)
  }
  search (name)
}
transaction Greet @2-1 on Readers { for each in Readers { output { each.name } } }
report Roll of Readers { line { at 1 name } }
public role Visitor { read Books(id, title) }
role Clerk { run Greet  read Readers  print Roll }
role Keeper { maintain Readers }
${duties.map((duty) => `role Only_${duty} { duties ${duty} }`).join('\n')}
role Head { everything }
`;

const servedFolder = join(dirname(commandPath), 'served');
const readers = { file: 'Readers' };
/** Each route, a request to it, and the roles that a caller needs all of. `Head` stands for a mix that no other has. */
const rules: [route: string, path: string, body: unknown, needs: string[]][] = [
  ['POST /run/:name', '/run/Greet', {}, ['Clerk']],
  ['POST /run/:name', '/run/Readers.delete', {}, ['Keeper']],
  ['POST /run/:name', '/run/Books.list', {}, ['Head']],
  ['GET /files/:name', '/files/Readers', undefined, ['Clerk|Keeper']],
  ['GET /files/:name', '/files/Books?search=secretdonor', undefined, []],
  ['GET /files/:name', '/files/Books', undefined, []],
  ['GET /reports/:name', '/reports/Roll', undefined, ['Clerk']],
  ['GET /openapi.json', '/openapi.json', undefined, []],
  ['GET /history', '/history', undefined, ['Only_history']],
  ['GET /history', '/history?file=Readers', undefined, ['Head']],
  ['POST /undo/:number', '/undo/99', {}, ['Only_undo']],
  ['POST /forget', '/forget', { ...readers, keys: ['nobody'] }, ['Head']],
  ['POST /import/:name', '/import/Readers?name=r.jsonl&preview=true', { card: 'N', name: 'N' }, ['Head']],
  ['GET /export/:name', '/export/Books', undefined, ['Head']],
  ['GET /printouts', '/printouts', undefined, ['Only_printouts']],
  ['GET /printouts/:id', '/printouts/1', undefined, ['Only_printouts']],
  ['POST /printouts/:id/collected', '/printouts/1/collected', {}, ['Only_printouts']],
  ['GET /definition', '/definition', undefined, ['Only_migrate']],
  ['POST /definition/plan', '/definition/plan', {}, ['Only_migrate']],
  ['POST /definition/migrate', '/definition/migrate', {}, ['Only_migrate']],
  ['GET /backups', '/backups', undefined, ['Only_backups']],
  ['POST /backups', '/backups', {}, ['Only_backups']],
  ['GET /accounts', '/accounts', undefined, ['Only_accounts']],
  ['POST /accounts', '/accounts', {}, ['Only_accounts']],
  ['PATCH /accounts/:name', '/accounts/nobody', {}, ['Only_accounts']],
  ['DELETE /accounts/:name', '/accounts/nobody', undefined, ['Only_accounts']],
  ['POST /session/password', '/session/password', {}, ['account']],
  ['POST /views/outline', '/views/outline', {}, []],
  ['POST /views/pulse', '/views/pulse', {}, []],
  ['POST /views/run', '/views/run', { name: 'Greet', with: {} }, ['Clerk']],
  ['POST /views/report', '/views/report', { name: 'Roll', format: 'text' }, ['Clerk']],
  ['POST /views/identify', '/views/identify', { text: 'R1' }, []],
  ['POST /views/find', '/views/find', { text: 'secretname' }, []],
  ['POST /views/find', '/views/find', { text: 'emma' }, []],
  ['POST /views/history', '/views/history', {}, ['Only_history']],
  ['POST /views/undo', '/views/undo', { number: 99 }, ['Only_undo']],
  ['POST /views/tableFile', '/views/tableFile', { file: 'Books', columns: ['title'], format: 'csv' }, ['Only_export']],
  ['POST /views/record', '/views/record', { file: 'Books', keys: ['1'] }, []],
  ['POST /views/table', '/views/table', { file: 'Books' }, []],
  ...['records', 'record', 'table', 'count', 'timeline'].map((view): (typeof rules)[number] => [
    `POST /views/${view}`,
    `/views/${view}`,
    { ...readers, keys: ['R1'] },
    ['Clerk|Keeper'],
  ]),
];
/** These answer everyone alike, with a status of their own. Signing out comes last, as it ends each caller's session. */
const open: [route: string, body: unknown, status: number][] = [
  ...[...pageFiles(servedFolder).keys()].map((path): (typeof open)[number] => [`GET ${path}`, undefined, 200]),
  ['GET /health', undefined, 200],
  ['POST /catalogue/outline', {}, 200],
  ['POST /catalogue/search', {}, 200],
  ['POST /catalogue/search', readers, 422],
  ['POST /catalogue/entry', { file: 'Books', keys: ['1'] }, 200],
  ['POST /catalogue/entry', { ...readers, keys: ['R1'] }, 422],
  ['POST /catalogue/enquire', { file: 'Books', keys: ['1'], name: 'Greet' }, 422],
  ['GET /session', undefined, 200],
  ['POST /session', {}, 422],
  ['DELETE /session', undefined, 200],
];

test('the table above has every route', async () => {
  const service = { executor: new Executor(new Evaluator(new Schema(await tablesOf(text)))), thread: {} };
  const settings = { host: '127.0.0.1', origins: [], idleMs: 1, publicRate: 1 };
  const app = routes(service as never, settings, pageFiles(servedFolder));
  const declared = app.routes.filter(({ method }) => method !== 'ALL').map(({ method, path }) => `${method} ${path}`);
  expect(new Set(declared)).toEqual(new Set([...open, ...rules].map(([route]) => route)));
  // What takes every method is the two checks that all requests pass, and the 405 of each path above.
  const forAnyMethod = app.routes.filter(({ method }) => method === 'ALL').map(({ path }) => path);
  expect(forAnyMethod).toEqual(['/*', '/*', ...new Set(declared.map((route) => route.split(' ')[1]))]);
});

test('each caller finds only what was granted', async () => {
  const definition = join(scratchFolder(), 'shelf.carrel');
  writeFileSync(definition, text);
  const seed = [
    '{"run":"Books.add","with":{"title":"Emma","donor":"secretdonor"}}',
    '{"run":"Readers.add","with":{"card":"R1","name":"secretname"}}',
  ];
  succeed(['run', definition, '--json'], { input: seed.join('\n') });
  addUser(definition, 'Head', 'Head');
  const token = addToken(definition, 'kiosk', '--role Clerk');
  const server = await serve(definition);
  const head = await signIn(server, 'Head');

  const callers: [string[], object][] = [
    [[], {}],
    [['Clerk'], { token }],
    [['Head', 'account'], head],
  ];
  for (const role of ['Clerk', 'Keeper', ...duties.map((duty) => `Only_${duty}`)]) {
    expect((await server.post('/accounts', { name: role, password, roles: [role] }, head)).status).toBe(200);
    callers.push([[role, 'account'], await signIn(server, role)]);
  }
  const ended = await signIn(server, 'Head');
  await server.send('DELETE', '/session', undefined, ended);

  for (const [route, path, body, needs] of rules) {
    const send = (sent: object) =>
      server.send(route.split(' ')[0], path, body === undefined ? undefined : JSON.stringify(body), sent);
    expect((await send(ended)).status, `${path} after signing out`).toBe(401);
    expect((await send({ token: 'carrel_wrong' })).status, `${path} with a wrong token`).toBe(401);
    for (const [held, sent] of callers) {
      const has = (need: string) => held.includes('Head') || need.split('|').some((role) => held.includes(role));
      const { status, text: answer } = await send(sent);
      const what = `${route} at ${path} as ${held[0] ?? 'the public'}`;
      expect(status === 403, what).toBe(!needs.every(has));
      expect([401, 500, 503], what).not.toContain(status);
      if (!has('Head')) expect(answer, what).not.toMatch(path.includes('search=') ? /Emma/ : /secretdonor|donor/);
      if (!has('Clerk|Keeper')) expect(answer, what).not.toMatch(/secretname|"R1"/);
    }
  }

  for (const [route, body, status] of open) {
    const [method, path] = route.split(' ');
    for (const sent of [ended, { token: 'carrel_wrong' }, ...callers.map(([, each]) => each)]) {
      const reply = await server.send(method, path, body === undefined ? undefined : JSON.stringify(body), sent);
      expect(reply.status, route).toBe(status);
      expect(reply.text, route).not.toMatch(/secretdonor|secretname|"donor"/);
    }
  }
});
