import { BlockList, isIP, isIPv6, type AddressInfo, type Server } from 'node:net';
import { cannot } from '../runtime/node/system-errors.js';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

export function isLoopback(address: string): boolean {
  return isIP(address) !== 0 && loopback.check(address, isIPv6(address) ? 'ipv6' : 'ipv4');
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
