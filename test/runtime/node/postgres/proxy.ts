/** Stands between a test and its own cluster, to count round trips and to cut the line at chosen moments. */
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** What becomes of a message when the line is cut on it. */
export type Fate =
  /** The server never gets it. */
  | 'lost'
  /** The server acts on it, and the client hears nothing. */
  | 'unanswered'
  /** The client is cut off at once, and the server gets the message half a second later. */
  | 'late';

export async function startProxy(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const serverPort = Number(url.port);
  const sockets = new Set<Socket>();
  const proxy = {
    url: '',
    /** The text of each round trip: all that a client sent before it had an answer. */
    trips: [] as string[],
    /** While this is set, new connections are dropped. */
    isDown: false,
    /** Asked about each message on its way to the server. */
    fateOf: (_message: string): Fate | undefined => undefined,
    cutAll: () => sockets.forEach((socket) => socket.destroy()),
  };

  const server = createServer({ noDelay: true }, (client) => {
    if (proxy.isDown) return void client.destroy();
    const upstream = connect({ port: serverPort, host: '127.0.0.1', noDelay: true });
    let fate: Fate | undefined;
    let trip: number | undefined;
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    }
    client.on('close', () => void (fate ?? upstream.destroy()));
    upstream.on('close', () => client.destroy());
    upstream.on('data', (data) => {
      trip = undefined;
      if (!fate) client.write(data);
    });
    client.on('data', (data) => {
      const message = data.toString('latin1');
      trip ??= proxy.trips.push('') - 1;
      proxy.trips[trip] += message;
      fate = proxy.fateOf(message);
      if (!fate) return void upstream.write(data);
      client.destroy();
      if (fate === 'lost') upstream.destroy();
      else setTimeout(() => upstream.end(data), fate === 'late' ? 500 : 0);
    });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void (server.close(), proxy.cutAll()));
  url.port = String((server.address() as AddressInfo).port);
  proxy.url = url.href;
  return proxy;
}
