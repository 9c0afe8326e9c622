import { createServer, type Socket } from 'node:net';
import { listen } from './addresses.js';
import { TerminalLine } from './line.js';
import { serverLimits } from './limits.js';
import type { Listener, Service } from './service.js';

export async function serveLines(service: Service, host: string, port: number): Promise<Listener> {
  const lines = new Map<Socket, TerminalLine>();
  // Half open, so that a tape which has been sent to its end still gets its answers.
  const server = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true }, (socket) => {
    const line = new TerminalLine(service, socket);
    lines.set(socket, line);
    socket.on('close', () => lines.delete(socket));
    if (lines.size <= serverLimits.lines) void line.converse();
    else line.hangUp(`All ${serverLimits.lines} lines are busy`);
  });
  server.maxConnections = 2 * serverLimits.lines;

  return {
    port: await listen(server, host, port, (error) => service.log.failure(error)),
    async stop() {
      const deadline = setTimeout(() => lines.forEach((_, socket) => socket.destroy()), serverLimits.shutdownMs);
      const closed = new Promise((resolve) => server.close(resolve));
      for (const line of lines.values()) line.hangUp('The server is stopping. Messages with no answer were not run');
      await closed;
      clearTimeout(deadline);
    },
  };
}
