import { relative, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

const NAMESPACE = 'lazy';

/**
 * Stands for a module until one of its exports is used. esbuild gives each importer an object of its own with this
 * prototype, and reads an import from that at each use; the value is put there, so only the first use is slow.
 */
function standIn(specifier: string): string {
  return `module.exports = Object.create(new Proxy({}, {
    get(_, name, importer) {
      if (name === '__esModule') return undefined;
      const value = require(${JSON.stringify(specifier)})[name];
      Object.defineProperty(importer, name, { value });
      return value;
    },
  }));`;
}

/**
 * Puts off running a module until one of its exports is used. That applies to each import of one of the `builtins`
 * of Node, and to each import that enters one of the `parts` of the sources, which match paths from the project's top.
 * Such a module must export only constants, and do nothing else when it loads.
 */
export function lazyImports(builtins: RegExp, parts: RegExp): Plugin {
  const partOf = (path: string): string | undefined => parts.exec(relative('.', path))?.[0];
  return {
    name: 'lazy-imports',
    setup(bundler) {
      bundler.onResolve({ filter: builtins }, ({ path, namespace }) =>
        namespace === NAMESPACE ? { external: true } : { path, namespace: NAMESPACE },
      );
      bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, importer, resolveDir, kind }) => {
        const target = resolve(resolveDir, path.replace(/\.js$/, '.ts'));
        const part = partOf(target);
        const entersPart = kind === 'import-statement' && part !== undefined && part !== partOf(importer);
        return entersPart ? { path: `./${relative('.', target)}`, namespace: NAMESPACE } : undefined;
      });
      bundler.onEnd(({ outputFiles = [] }) => {
        const passesOn = outputFiles.some(({ text }) => text.includes('__reExport('));
        return passesOn
          ? { errors: [{ text: "'export *' cannot pass on a module that is loaded lazily" }] }
          : undefined;
      });
      bundler.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
        contents: standIn(path),
        resolveDir: resolve('.'),
      }));
    },
  };
}
