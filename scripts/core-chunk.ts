import { relative, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

/**
 * esbuild makes a chunk for each set of entry points that share some code, which cuts what every command needs into
 * fifty files, and Node takes a millisecond to load each. So every lazy import of ours is made to reach all that `core`
 * does, and that stays in one piece.
 */
export function coreInOneChunk(core: string): Plugin {
  return {
    name: 'core-in-one-chunk',
    setup(build): void {
      build.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
        kind === 'dynamic-import' && !resolveDir.startsWith(resolve('node_modules'))
          ? { namespace: 'lazy', path: relative('.', resolve(resolveDir, path)).replaceAll('\\', '/') }
          : undefined,
      );
      build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
        contents: `import ${JSON.stringify(`./${core}`)}; export * from ${JSON.stringify(`./${path}`)};`,
        resolveDir: resolve('.'),
      }));
    },
  };
}
