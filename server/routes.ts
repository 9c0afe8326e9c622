/**
 * The HTTP interface. Each route asks the reception for its caller before it reads a body or a record, and
 * test/server/every-route.test.ts holds every route to that.
 */
import { Hono } from 'hono';
import { CarrelError } from '../runtime/errors.js';
import { quoted } from '../runtime/values/value.js';
import { Interrupted } from '../runtime/watch.js';
import { addAccountRoutes } from './accounts/account-routes.js';
import { addSessionRoutes } from './accounts/session-routes.js';
import { addBackupRoutes } from './backups/routes.js';
import { isBackground, type LoggedVisit, type RouteApp } from './calls.js';
import { addCatalogueRoutes } from './catalogue-routes.js';
import { serverLimits } from './limits.js';
import { addManagingRoutes } from './managing/routes.js';
import { siteCheck } from './origins.js';
import type { PageFile } from './pages.js';
import { Reception, type ReceptionSettings } from './reception.js';
import { addRecordRoutes } from './record-routes.js';
import { json, rejected, Rejection, retryShortly } from './replies.js';
import { Reports } from './reports.js';
import type { Service } from './service.js';

export type HttpSettings = ReceptionSettings;

const backupWarning =
  'Backups are failing, so recent work has no copy. Check that the backup disk is plugged in and has room';

/** `pages` are the page's own files, by path. They hold no data, and anyone may have them. */
export function routes(service: Service, settings: HttpSettings, pages: ReadonlyMap<string, PageFile>): RouteApp {
  const { health, gate, log } = service;
  const checkSite = siteCheck(settings);
  const reception = new Reception(service, settings);
  const app: RouteApp = new Hono();
  let underWay = 0;

  app.use(async (call, next) => {
    const { incoming } = call.env;
    const from = incoming.socket.remoteAddress;
    const visit: LoggedVisit = {};
    call.set('visit', visit);
    await next();
    if (visit.what === undefined && visit.outcome === undefined) return;
    if (visit.mayBePolled && isBackground(call)) return;
    const { caller, what = `${incoming.method} ${call.req.path}`, outcome = 'ok' } = visit;
    log.note({ via: 'http', from, who: caller?.name, library: caller?.library, what, outcome });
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

  const reports = new Reports(service);
  addRecordRoutes(app, service, reception, reports);
  addCatalogueRoutes(app, service, reception);
  addManagingRoutes(app, service, reception, reports);
  addSessionRoutes(app, service, reception);
  addAccountRoutes(app, service, reception);
  addBackupRoutes(app, service, reception);

  app.get('/health', async () => {
    gate.needsTokens();
    await health.ask();
    // Anyone may ask, so the folder and the cause are left for /backups to tell.
    const areBackupsFailing = service.backups?.status.warning !== undefined;
    return json(areBackupsFailing ? { ok: true, warnings: [backupWarning] } : { ok: true });
  });

  for (const [path, page] of pages) app.get(path, (call) => page(call.env.incoming.headers));

  const ownRoutes = app.routes.filter(({ method }) => method !== 'ALL');
  for (const path of new Set(ownRoutes.map((route) => route.path))) {
    const methods = ownRoutes.filter((route) => route.path === path).map(({ method }) => method);
    app.all(path, () => {
      const allowed = methods.flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : method));
      throw new Rejection('method', `This path takes ${methods.join(' or ')}`, { Allow: allowed.join(', ') });
    });
  }

  app.notFound(({ req }) => {
    throw new Rejection('unknown', `There is nothing at ${quoted(req.path)}. /openapi.json lists what there is`);
  });

  app.onError((error, call) => {
    const visit = call.get('visit');
    if (concernsKeeper(error)) log.failure(error);
    const rejection = rejectionFor(error, visit.caller?.access === 'open');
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
