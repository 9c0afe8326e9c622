/** The public catalogue. It is the same for everyone, so the staff see just what a visitor does. */
import { catalogueMethods } from '../runtime/views/catalogue-views.js';
import { shortBody } from './body.js';
import { respond, type RouteApp } from './calls.js';
import type { Reception } from './reception.js';
import type { Service } from './service.js';

export function addCatalogueRoutes(app: RouteApp, { thread }: Service, reception: Reception): void {
  for (const method of catalogueMethods) {
    // What people look up is their own affair, so the log has only the requests that are turned away.
    app.post(`/catalogue/${method}`, async (call) => {
      const visitor = reception.visitor(call);
      return respond(call, thread, await thread.work.catalogue(visitor, method, await shortBody(call.env.incoming)));
    });
  }
}
