import { succeed } from '../support/command.js';
import type { Server } from './server.js';

export const password = 'seven green shelves';

export function addUser(definition: string, name: string, role?: string, data: string[] = []): void {
  succeed(['user', 'add', definition, name, ...(role ? ['--role', role] : []), ...data], { input: `${password}\n` });
}

/** What to send with each request, as that person's browser would. */
export async function signIn(server: Server, name: string, typed = password) {
  const { status, headers } = await server.post('/session', { name, password: typed });
  if (status !== 200) throw new Error(`Signing in gave ${status}`);
  return { headers: { Cookie: headers['set-cookie']!.map((cookie) => cookie.split(';')[0]).join('; ') } };
}
