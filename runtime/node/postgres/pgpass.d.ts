declare module 'pgpass' {
  /** Looks in the password file, as psql does. The callback is given undefined where no line matches. */
  export default function pgpass(
    connection: { host?: string; port?: number; database?: string; user?: string },
    callback: (password: string | undefined) => void,
  ): void;
}
