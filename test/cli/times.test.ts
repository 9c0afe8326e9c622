/** Times in the places where other types go: reports, SQL, migrations, the 1968 image and OpenAPI. */
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../server/server.js';
import { hasPostgres, sql, startPostgres } from '../support/postgres.js';
import { lines, workplace } from './workplace.js';

const visits = `system Door
file Visits #1 {
  header {
    key #1 came : datetime
    #10 leaves  : time
    #11 paid    : date optional
  }
  index ByLeaving (leaves)
}
transaction Clock @1-1 on Visits { output { at = now } }
report Visits of Visits {
  order by leaves
  line "{came} until {leaves}"
}`;
const records = [
  { came: '1969-12-31T23:59', leaves: '24:00' },
  { came: '2027-03-28T01:30', leaves: '09:05', paid: '2027-03-28' },
];
const csv = lines('came,leaves,paid', '2027-03-28 01:30,9:05,2027-03-28', '1969-12-31T23:59,24:00,');

function door(data = '') {
  const place = workplace({ 'door.carrel': visits, 'Visits.csv': csv });
  place.succeed(`import door.carrel Visits Visits.csv${data}`);
  return { ...place, stored: () => place.records(`export door.carrel Visits${data}`) };
}

test('times are printed, survive the 1968 image, and take over a date in a migration', () => {
  const place = door();
  expect(place.succeed('report door.carrel Visits').trim().split('\n')).toEqual([
    '2027-03-28T01:30 until 09:05',
    '1969-12-31T23:59 until 24:00',
  ]);
  place.succeed('backup door.carrel image --format 1968');
  place.succeed('restore door.carrel image');
  expect(place.stored()).toEqual(records);

  place.write('door.carrel', visits.replace('date optional', 'datetime optional'));
  place.succeed('migrate door.carrel');
  expect(place.stored()[1].paid).toBe('2027-03-28T00:00');
  place.write('door.carrel', visits.replace('came : datetime', 'came : date'));
  expect(place.run('migrate door.carrel')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cannot take 2 records'),
  });
});

test.skipIf(!hasPostgres)("times are PostgreSQL's own types in its views", async () => {
  const cluster = await startPostgres();
  onTestFinished(() => cluster.stop());
  const url = await cluster.database();
  expect(door(` --data ${url}`).stored()).toEqual(records);
  const query = `SELECT pg_typeof(came)::text AS a, pg_typeof(leaves)::text AS b, came::text AS c, leaves::text AS d
    FROM carrel."Visits" ORDER BY came LIMIT 1`;
  expect(Object.values((await sql(url, query))[0])).toEqual([
    'timestamp without time zone',
    'time without time zone',
    '1969-12-31 23:59:00',
    '24:00:00',
  ]);
});

test('a server keeps the clock that it is given, and describes its times', async () => {
  const server = await serve(door().path('door.carrel'), ['--now', '2027-01-04T09:30']);
  expect((await server.post('/run/Clock')).body.rows).toEqual([{ at: '2027-01-04T09:30' }]);
  const { paths } = (await server.get('/openapi.json')).body;
  const { came, leaves } = paths['/run/Visits.add'].post.requestBody.content['application/json'].schema.properties;
  expect(JSON.stringify([came, leaves])).toMatch(/pattern.*pattern/);
});
