import { createServer, type ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { listen } from './addresses.js';
import { routes, type HttpSettings } from './routes.js';
import { serverLimits } from './limits.js';
import type { Listener, Service } from './service.js';

/** Longer than the minute for which proxies keep a connection, so that they never send on one that is closing. */
const keepAliveTimeout = 65_000;

export async function serveHttp(service: Service, settings: HttpSettings, port: number): Promise<Listener> {
  const answer = getRequestListener(routes(service, settings).fetch);
  const unfinished = new Set<ServerResponse>();
  let isStopping = false;

  const server = createServer({ requestTimeout: serverLimits.requestMs, keepAliveTimeout }, (request, response) => {
    unfinished.add(response);
    if (isStopping) response.shouldKeepAlive = false;
    response.on('close', () => {
      unfinished.delete(response);
      closeIfDone();
    });
    void answer(request, response);
  });
  server.maxConnections = serverLimits.connections;

  // Node never closes a response that was still queued behind another when their connection ended.
  server.on('connection', (socket) =>
    socket.on('close', () => {
      for (const response of unfinished) {
        if (response.req.socket === socket && !response.socket) response.destroy().emit('close');
      }
    }),
  );

  /** A browser opens connections ahead of need, and the server's own `close` would wait for those. */
  function closeIfDone(): void {
    if (isStopping && unfinished.size === 0) server.closeAllConnections();
  }

  return {
    port: await listen(server, settings.host, port, (error) => service.log.failure(error)),
    async stop() {
      isStopping = true;
      for (const response of unfinished) response.shouldKeepAlive = false;
      const deadline = setTimeout(() => server.closeAllConnections(), serverLimits.shutdownMs);
      const closed = new Promise((resolve) => server.close(resolve));
      closeIfDone();
      await closed;
      clearTimeout(deadline);
    },
  };
}
