/** The HTTP interface. Each route finds its caller before it reads a body or a record. */
import type { HttpBindings } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { CarrelError } from '../../runtime/errors.js';
import { nodeFonts } from '../../runtime/node/fonts.js';
import { fetching } from '../../runtime/storage/store.js';
import { quoted } from '../../runtime/values/value.js';
import { libraryViews } from '../../runtime/views/library-views.js';
import type { May } from '../../runtime/views/outline.js';
import { textIn } from '../../runtime/views/questions.js';
import { viewMethods, type Ran, type Views } from '../../runtime/views/views.js';
import { bodyOf } from './body.js';
import { anyone, grantable, submitFor, type Caller } from './grants.js';
import { outcomeOf } from './log.js';
import { openApi } from './openapi.js';
import { siteCheck, type Site } from './origins.js';
import { pageFiles } from './pages.js';
import { answered, json, rejected, Rejection } from './replies.js';
import { Reports } from './reports.js';
import type { Service } from './service.js';

export interface HttpSettings extends Site {
  /** Of callers who need no token. */
  readonly library?: number;
}

/** What the log is to say of a request. With neither `what` nor `outcome` it says nothing. */
interface Visit {
  caller?: Caller;
  what?: string;
  outcome?: string;
}

type Setting = { Bindings: HttpBindings; Variables: { visit: Visit } };
type Call = Context<Setting>;
type Subject = Parameters<May>[0];

const viewSubjects = { run: 'transaction', records: 'file', timeline: 'file', report: 'report' } as const;

export function routes(service: Service, settings: HttpSettings): Hono<Setting> {
  const { library, gate, log } = service;
  const checkSite = siteCheck(settings);
  const reports = new Reports(service);
  const visitor = anyone(settings.library);
  const { transactions, maintenance, files, reports: printable } = grantable(library.executor);
  const known = { transaction: [...transactions, ...maintenance], file: files, report: printable };
  let healthCheck: Promise<unknown> | undefined;

  function callerOf(call: Call): Caller {
    const { authorization } = call.env.incoming.headers;
    const caller = gate.callerWith(/^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1], visitor);
    if (caller) return (call.get('visit').caller = caller);
    const problem = authorization === undefined ? 'An access token is needed' : 'That is not a valid access token';
    const message = `${problem}. Send one in the header "Authorization: Bearer TOKEN"`;
    throw new Rejection('unauthorized', message, { 'WWW-Authenticate': 'Bearer' });
  }

  /** A token is told the same of what it lacks as of what does not exist. */
  function permitted(call: Call, caller: Caller, subject: Subject, asked: string): string {
    const name = asked.normalize('NFC');
    call.get('visit').what = `${subject === 'transaction' ? 'run' : subject} ${name}`;
    if (!caller.may(subject, name)) {
      throw new Rejection('forbidden', `There is no ${subject} ${quoted(name)} that this token may use`);
    }
    if (known[subject].includes(name)) return name;
    const others = known[subject].join(', ') || 'none';
    throw new Rejection('unknown', `There is no ${subject} ${quoted(name)}. The ${subject}s are: ${others}`);
  }

  function viewsFor({ token, may, library: number }: Caller, source = library): Views {
    const libraryIsFixed = token !== undefined;
    return libraryViews(source, { may, library: number, libraryIsFixed, caller: token, fonts: nodeFonts });
  }

  const app = new Hono<Setting>();

  app.use(async (call, next) => {
    const { incoming } = call.env;
    const from = incoming.socket.remoteAddress;
    const visit: Visit = {};
    call.set('visit', visit);
    await next();
    if (visit.what === undefined && visit.outcome === undefined) return;
    const { caller, what = `${incoming.method} ${call.req.path}`, outcome = 'ok' } = visit;
    log.note({ via: 'http', from, who: caller?.token, library: caller?.library, what, outcome });
  });

  app.use((call, next) => {
    checkSite(call.env.incoming);
    return next();
  });

  app.post('/run/:name', async (call) => {
    const { incoming } = call.env;
    const caller = callerOf(call);
    const name = permitted(call, caller, 'transaction', call.req.param('name'));
    const requestId = incoming.headers['idempotency-key'] as string | undefined;
    const [{ answer }] = await submitFor(library, caller, [{ name, inputs: await bodyOf(incoming), requestId }]);
    call.get('visit').outcome = outcomeOf(answer);
    return answered(answer);
  });

  app.get('/files/:name', async (call) => {
    const caller = callerOf(call);
    const file = permitted(call, caller, 'file', call.req.param('name'));
    const { limit, after, search, ...others } = call.req.query();
    const stray = Object.keys(others).find((name) => name !== 'key');
    if (stray !== undefined) {
      throw new Rejection('invalid', `${quoted(stray)} is no parameter here. They are: limit, after, search, key`);
    }
    const query = { file, after, search, under: call.req.queries('key'), limit: limit ? Number(limit) : undefined };
    const { records, next } = await viewsFor(caller).records(query);
    return json({ ok: true, rows: records.map(({ values }) => values), next });
  });

  app.get('/reports/:name', (call) => {
    const name = permitted(call, callerOf(call), 'report', call.req.param('name'));
    return reports.stream(name, call.req.query(), call.env.outgoing);
  });

  for (const method of viewMethods) {
    app.post(`/views/${method}`, async (call) => {
      const caller = callerOf(call);
      const question = await bodyOf(call.env.incoming);
      if (method === 'outline') return json(await viewsFor(caller).outline());
      const subject = viewSubjects[method];
      permitted(call, caller, subject, textIn(`The ${subject}`, question[subject === 'file' ? 'file' : 'name']));
      const views = viewsFor(caller, method === 'report' ? reports.libraryFor(call.env.outgoing) : library);
      // The views check the shape of what they are asked.
      const result = await views[method](question as never);
      if (method === 'run') call.get('visit').outcome = outcomeOf((result as Ran).answer);
      return json(result);
    });
  }

  app.get('/openapi.json', async (call) => {
    const caller = callerOf(call);
    return json(openApi(library, await viewsFor(caller).outline(), caller.token !== undefined));
  });

  app.get('/health', async () => {
    gate.needsTokens();
    // Anyone may ask, so those who ask together share one read of the store.
    await (healthCheck ??= library
      .reading((snapshot) => fetching(() => snapshot.get(library.schema.kinds[0]?.space ?? '\x00')))
      .finally(() => (healthCheck = undefined)));
    return json({ ok: true });
  });

  for (const [path, page] of pageFiles()) app.get(path, page);

  const methods = new Map(
    app.routes.filter(({ method }) => method !== 'ALL').map(({ path, method }) => [path, method]),
  );
  for (const [path, method] of methods) {
    app.all(path, () => {
      throw new Rejection('method', `This path takes ${method}`, { Allow: method === 'GET' ? 'GET, HEAD' : method });
    });
  }

  app.notFound(({ req }) => {
    throw new Rejection('unknown', `There is nothing at ${quoted(req.path)}. /openapi.json lists what there is`);
  });

  app.onError((error, call) => {
    const visit = call.get('visit');
    const isCallers = error instanceof Rejection || (error instanceof CarrelError && error.code === 'input');
    if (!isCallers) log.failure(error);
    const rejection = rejectionFor(error, visit.caller === visitor);
    visit.outcome = rejection.error;
    return rejected(rejection);
  });

  return app;
}

/** The store's own messages name folders and hosts, so they go only to a caller on this machine. */
function rejectionFor(error: Error, isLocal: boolean): Rejection {
  if (error instanceof Rejection) return error;
  if (!(error instanceof CarrelError)) return new Rejection('internal', 'Carrel failed. The server has noted why');
  if (error.code === 'input') return new Rejection('invalid', error.message);
  const message = isLocal
    ? error.message
    : 'The server cannot use its data just now. To be sure of a transaction, send it again with the same request id';
  return new Rejection('unavailable', message, { 'Retry-After': '5' });
}
