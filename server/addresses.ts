import type { IncomingMessage } from 'node:http';
import { BlockList, isIP, isIPv6, type AddressInfo, type Server } from 'node:net';
import { cannot } from '../runtime/node/system-errors.js';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

export function isLoopback(address: string): boolean {
  return isIP(address) !== 0 && loopback.check(address, isIPv6(address) ? 'ipv6' : 'ipv4');
}

/**
 * The address by which a caller's requests and guesses are counted. A proxy on this machine adds its own caller to the
 * end of `X-Forwarded-For`. Whoever has one IPv6 address has all that share its first half, so those count as one.
 */
export function callerAddress({ socket, headers }: IncomingMessage, mayBeProxied: boolean): string {
  const direct = socket.remoteAddress ?? '';
  const forwarded = String(headers['x-forwarded-for']).split(',').at(-1)?.trim() ?? '';
  const address = mayBeProxied && isLoopback(direct) && isIP(forwarded) !== 0 ? forwarded : direct;
  if (!isIPv6(address) || address.includes('.')) return address.replace(/^::ffff:/i, '');
  const [before, after] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const zeros = Array<string>(after ? 8 - before.length - after.length : 0).fill('0');
  return [...before, ...zeros, ...(after ?? [])].slice(0, 4).join(':');
}

export function withPort(address: string, port: number): string {
  return `${isIPv6(address) ? `[${address}]` : address}:${port}`;
}

/** Gives the port, which the system chooses where `port` is 0. Later errors go to `onError`. */
export function listen(
  server: Server,
  address: string,
  port: number,
  onError: (error: Error) => void,
): Promise<number> {
  return new Promise((resolve, reject) => {
    const fail = (cause: Error): void => reject(cannot('input', `listen on ${withPort(address, port)}`, cause));
    server.once('error', fail).listen(port, address, () => {
      server.off('error', fail).on('error', onError);
      resolve((server.address() as AddressInfo).port);
    });
  });
}
