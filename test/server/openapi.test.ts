import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { example, lastCopy, serve } from './server.js';

const newAjv = () => new Ajv2020({ strict: true, formats: { date: /^\d{4}-\d\d-\d\d$/ } });

function schemasIn(part: unknown): object[] {
  if (typeof part !== 'object' || part === null) return [];
  return Object.entries(part).flatMap(([name, inner]) => (name === 'schema' ? [inner] : schemasIn(inner)));
}

const examples = readdirSync('examples').filter((name) => existsSync(`examples/${name}/${name}.carrel`));

test.each(examples)('%s is described in valid OpenAPI', async (name) => {
  const server = await serve(`examples/${name}/${name}.carrel`, ['--data', join(scratchFolder(), 'data')]);
  const { body: description } = await server.get('/openapi.json');
  const validator = new Validator();
  expect(await validator.validate(description)).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  // OpenAPI's own schema lets anything pass as a JSON Schema.
  const ajv = newAjv();
  const schemas = schemasIn(description);
  expect(schemas.length).toBeGreaterThan(20);
  expect(schemas.filter((schema) => !ajv.validateSchema(schema))).toEqual([]);
});

test('requests and answers are as described', async () => {
  const server = await serve(example());
  const validator = new Validator();
  await validator.validate((await server.get('/openapi.json')).body);
  const { paths } = JSON.parse(JSON.stringify(validator.resolveRefs()));
  const ajv = newAjv();
  const fits = (part: { content: Record<string, { schema: object }> }, value: unknown) =>
    ajv.validate(part.content['application/json'].schema, value);

  const requests: [string, object, number][] = [
    ['Book', lastCopy, 200],
    ['Book', lastCopy, 409],
    ['Book', { id: 3, member: 1 }, 422],
    ['Book', { ...lastCopy, wanted: '12 January' }, 422],
    ['Book', { ...lastCopy, id: 1_000_000 }, 422],
    ['Book', { ...lastCopy, colour: 'red' }, 422],
    ['Bookings', { id: 1 }, 200],
    ['Search', { title: 'p' }, 200],
    ['AddMember', { member: 999_999, name: 'x'.repeat(60), fines: '1.50' }, 200],
    ['AddMember', { member: 8, name: 'x'.repeat(61) }, 422],
    ['Items.add', { id: 900, title: 'Gilgamesh', year: -2100, condition: 'W' }, 200],
    ['Items.add', { id: 901, title: 'Lost', condition: 'X' }, 422],
    ['SetCopies', { id: 900, copies: 16 }, 422],
    ['Items.change', { id: 900, year: null }, 200],
    ['Items.show', { id: 900 }, 200],
    ['Items.Loan.list', {}, 200],
  ];
  for (const [name, inputs, status] of requests) {
    const { requestBody, responses } = paths[`/run/${name}`].post;
    const reply = await server.post(`/run/${name}`, inputs);
    const found = [reply.status, fits(requestBody, inputs), fits(responses[status], reply.body)];
    expect([name, inputs, ...found]).toEqual([name, inputs, status, status !== 422, true]);
  }
  expect(fits(paths['/run/Book'].post.responses[200], { ok: true, rows: [{ outcome: 'late' }] })).toBe(false);
  for (const path of ['/files/Members', '/files/Items', '/files/Items.Loan']) {
    expect(fits(paths[path].get.responses[200], (await server.get(`${path}?limit=5`)).body)).toBe(true);
  }
});
