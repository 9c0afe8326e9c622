import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { Socket } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { listen } from './addresses.js';
import type { Certificate } from './certificate.js';
import type { Log } from './log.js';
import { pageFiles } from './pages.js';
import { routes, type HttpSettings } from './routes.js';
import { serverLimits } from './limits.js';
import type { Listener, Service } from './service.js';

/** Longer than the minute for which proxies keep a connection, so that they never send on one that is closing. */
const keepAliveTimeout = 65_000;

const timeouts = { requestTimeout: serverLimits.requestMs, keepAliveTimeout };

/** Certificates are renewed every few months, and a server may run for longer. */
function tlsServer(certificate: Certificate, log: Log, listener: RequestListener): Server {
  const options = { ...timeouts, ...certificate.pair, handshakeTimeout: serverLimits.requestMs };
  const server = createTlsServer(options, listener);
  const renewal = setInterval(() => {
    try {
      if (certificate.renew()) server.setSecureContext(certificate.pair);
    } catch (error) {
      log.failure(error);
    }
  }, serverLimits.certificateWatchMs).unref();
  return server.on('close', () => clearInterval(renewal));
}

export async function serveHttp(service: Service, settings: HttpSettings, port: number): Promise<Listener> {
  const answer = getRequestListener(routes(service, settings, pageFiles()).fetch);
  const unfinished = new Set<ServerResponse>();
  let isStopping = false;

  const listener: RequestListener = (request, response) => {
    unfinished.add(response);
    if (isStopping) response.shouldKeepAlive = false;
    response.on('close', () => {
      unfinished.delete(response);
      closeIfDone();
    });
    void answer(request, response);
  };
  const { certificate } = settings;
  const server = certificate ? tlsServer(certificate, service.log, listener) : createServer(timeouts, listener);
  server.maxConnections = serverLimits.connections;

  // Node never closes a response that was still queued behind another when their connection ended.
  server.on(certificate ? 'secureConnection' : 'connection', (socket: Socket) =>
    socket.on('close', () => {
      for (const response of unfinished) {
        if (response.req.socket === socket && !response.socket) response.destroy().emit('close');
      }
    }),
  );

  // The server's own list lacks those that have not finished a TLS handshake.
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
  });

  function closeAll(): void {
    for (const socket of sockets) socket.destroy();
  }

  /** A browser opens connections ahead of need, and the server's own `close` would wait for those. */
  function closeIfDone(): void {
    if (isStopping && unfinished.size === 0) closeAll();
  }

  return {
    port: await listen(server, settings.host, port, (error) => service.log.failure(error)),
    async stop() {
      isStopping = true;
      for (const response of unfinished) response.shouldKeepAlive = false;
      const deadline = setTimeout(closeAll, serverLimits.shutdownMs);
      const closed = new Promise((resolve) => server.close(resolve));
      closeIfDone();
      await closed;
      clearTimeout(deadline);
    },
  };
}
