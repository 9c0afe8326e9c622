import { userInfo } from 'node:os';

/** The name under which this command was started. A container may run it as a user that has none. */
export function systemUser(): string | undefined {
  try {
    return userInfo().username || undefined;
  } catch {
    return process.env.USER || process.env.USERNAME || undefined;
  }
}
