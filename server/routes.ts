/** The HTTP interface. Each route finds its caller before it reads a body or a record. */
import type { HttpBindings } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { CarrelError } from '../runtime/errors.js';
import { quoted } from '../runtime/values/value.js';
import { textIn } from '../runtime/views/questions.js';
import { viewMethods, viewSubjects } from '../runtime/views/views.js';
import { Interrupted } from '../runtime/watch.js';
import { parsedBody, withBody } from './body.js';
import { anyone, grantable, may, type Caller, type GrantSubject } from './grants.js';
import type { Reply } from './library/work.js';
import { serverLimits } from './limits.js';
import { siteCheck, type Site } from './origins.js';
import { pageFiles } from './pages.js';
import { json, jsonResponse, rejected, Rejection, retryShortly, statuses } from './replies.js';
import { Reports } from './reports.js';
import type { Service } from './service.js';

export interface HttpSettings extends Site {
  /** Of callers who need no token. */
  readonly library?: number;
}

/** What the log is to say of a request. With neither `what` nor `outcome` it says nothing. */
interface LoggedVisit {
  caller?: Caller;
  what?: string;
  outcome?: string;
}

type RouteEnvironment = { Bindings: HttpBindings; Variables: { visit: LoggedVisit } };
type RouteCall = Context<RouteEnvironment>;

export function routes(service: Service, settings: HttpSettings): Hono<RouteEnvironment> {
  const { executor, thread, health, longInputs, gate, log } = service;
  const { work } = thread;
  const checkSite = siteCheck(settings);
  const reports = new Reports(service);
  const visitor = anyone(settings.library);
  const { transactions, maintenance, files, reports: printable } = grantable(executor);
  const known = { transaction: [...transactions, ...maintenance], file: files, report: printable };
  let underWay = 0;

  function callerOf(call: RouteCall): Caller {
    const { authorization } = call.env.incoming.headers;
    const caller = gate.callerWith(/^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1], visitor);
    if (caller) return (call.get('visit').caller = caller);
    const problem = authorization === undefined ? 'An access token is needed' : 'That is not a valid access token';
    const message = `${problem}. Send one in the header "Authorization: Bearer TOKEN"`;
    throw new Rejection('unauthorized', message, { 'WWW-Authenticate': 'Bearer' });
  }

  /** A token is told the same of what it lacks as of what does not exist. */
  function permitted(call: RouteCall, caller: Caller, subject: GrantSubject, asked: string): string {
    const name = asked.normalize('NFC');
    call.get('visit').what = `${subject === 'transaction' ? 'run' : subject} ${name}`;
    if (!may(caller, subject, name)) {
      throw new Rejection('forbidden', `There is no ${subject} ${quoted(name)} that this token may use`);
    }
    if (known[subject].includes(name)) return name;
    const others = known[subject].join(', ') || 'none';
    throw new Rejection('unknown', `There is no ${subject} ${quoted(name)}. The ${subject}s are: ${others}`);
  }

  /** A long reply takes up room until its reader has it, so a reader who stalls is cut off. */
  function respond(call: RouteCall, reply: Reply, status = 200): Response {
    const { outgoing } = call.env;
    if (reply.label !== 'ok') call.get('visit').outcome = reply.label;
    if (outgoing.destroyed) thread.release(reply);
    else if (typeof reply.content !== 'string') {
      outgoing.setTimeout(serverLimits.stalledReaderMs).once('close', () => thread.release(reply));
    }
    return jsonResponse(reply.content, status);
  }

  function askView(
    call: RouteCall,
    caller: Caller,
    method: (typeof viewMethods)[number],
    body: string,
  ): Promise<Reply> {
    const question = parsedBody(body);
    if (method === 'outline') return work.outline(caller);
    if (method === 'pulse') return work.pulse(caller);
    if (method === 'identify' || method === 'find') return work.readForPage(caller, method, 'the files', body);
    const subject = viewSubjects[method];
    const asked = textIn(`The ${subject}`, question[subject === 'file' ? 'file' : 'name']);
    const name = permitted(call, caller, subject, asked);
    if (method === 'run') return work.runForPage(caller, body);
    if (method === 'report') return work.reportForPage(reports.jobFor(call.env.outgoing), caller, name, body);
    return work.readForPage(caller, method, name, body);
  }

  const app = new Hono<RouteEnvironment>();

  app.use(async (call, next) => {
    const { incoming } = call.env;
    const from = incoming.socket.remoteAddress;
    const visit: LoggedVisit = {};
    call.set('visit', visit);
    await next();
    if (visit.what === undefined && visit.outcome === undefined) return;
    const { caller, what = `${incoming.method} ${call.req.path}`, outcome = 'ok' } = visit;
    log.note({ via: 'http', from, who: caller?.token, library: caller?.library, what, outcome });
  });

  app.use(async (call, next) => {
    const { incoming, outgoing } = call.env;
    checkSite(incoming);
    const isPipelined = !outgoing.socket;
    const most = isPipelined ? serverLimits.requestsWhenPipelined : serverLimits.requestsAtOnce;
    if (underWay >= most && (isPipelined || call.req.path !== '/health')) {
      throw new Rejection('unavailable', 'Too many requests are waiting. Nothing was done', retryShortly);
    }
    underWay++;
    await next();
    // An answer that is queued behind another is still in memory.
    if (outgoing.socket || outgoing.destroyed) underWay--;
    else outgoing.once('close', () => underWay--);
  });

  app.post('/run/:name', async (call) => {
    const { incoming } = call.env;
    const caller = callerOf(call);
    const name = permitted(call, caller, 'transaction', call.req.param('name'));
    const requestId = incoming.headers['idempotency-key'] as string | undefined;
    const reply = await withBody(incoming, longInputs, (body) => work.run(caller, name, body, requestId));
    return respond(call, reply, reply.label === 'ok' ? 200 : statuses[reply.label]);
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
    return respond(call, await work.filePage(caller, query));
  });

  app.get('/reports/:name', (call) => {
    const name = permitted(call, callerOf(call), 'report', call.req.param('name'));
    return reports.stream(name, call.req.query(), call.env.outgoing);
  });

  for (const method of viewMethods) {
    app.post(`/views/${method}`, async (call) => {
      const caller = callerOf(call);
      const reply = await withBody(call.env.incoming, longInputs, (body) => askView(call, caller, method, body));
      return respond(call, reply);
    });
  }

  app.get('/openapi.json', async (call) => respond(call, await work.openApi(callerOf(call))));

  app.get('/health', async () => {
    gate.needsTokens();
    await health.ask();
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
    if (concernsKeeper(error)) log.failure(error);
    const rejection = rejectionFor(error, visit.caller === visitor);
    visit.outcome = error instanceof Interrupted ? error.reason : rejection.error;
    return rejected(rejection);
  });

  return app;
}

/** Whether whoever runs the server should hear of it, and not just the caller. */
function concernsKeeper(error: Error): boolean {
  if (error instanceof Interrupted) return error.reason === 'timeout';
  return !(error instanceof Rejection || (error instanceof CarrelError && error.code === 'input'));
}

/** The store's own messages name folders and hosts, so they go only to a caller on this machine. */
function rejectionFor(error: Error, isLocal: boolean): Rejection {
  if (error instanceof Rejection) return error;
  if (error instanceof Interrupted) {
    // Clients send a request again by themselves after a 503, and one that passed a limit would only pass it again.
    if (error.reason !== 'unavailable') return new Rejection('refused', error.message);
    return new Rejection('unavailable', error.message, retryShortly);
  }
  if (!(error instanceof CarrelError)) return new Rejection('internal', 'Carrel failed. The server has noted why');
  if (error.code === 'input') return new Rejection('invalid', error.message);
  const message = isLocal
    ? error.message
    : 'The server cannot use its data just now. To be sure of a transaction, send it again with the same request id';
  return new Rejection('unavailable', message, retryShortly);
}
