import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { writeCargoWarmUp } from './bundling/cargo-warm-up.js';
import { lazyImports } from './bundling/lazy-imports.js';
import { libraryTrims } from './bundling/library-trims.js';

/** `import text from './file.c?raw'`, as Vite has it. */
const rawText: Plugin = {
  name: 'raw-text',
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(/\?raw$/, '')),
      suffix: '?raw',
    }));
    bundler.onLoad({ filter: /./ }, ({ path, suffix }) =>
      suffix === '?raw' ? { contents: readFileSync(path), loader: 'text' } : undefined,
    );
  },
};

/** `import code from './file.ts?script'` gives that file, with all that it imports, as code for a browser. */
const browserScript: Plugin = {
  name: 'browser-script',
  setup(bundler) {
    bundler.onResolve({ filter: /\?script$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(/\?script$/, '')),
      suffix: '?script',
    }));
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path, suffix }) => {
      if (suffix !== '?script') return undefined;
      const { outputFiles } = await build({ entryPoints: [path], bundle: true, target: 'es2022', write: false });
      return { contents: outputFiles[0]?.text, loader: 'text' };
    });
  },
};

const shared: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  define: { 'import.meta.filename': '__filename' },
  plugins: [rawText],
  logLevel: 'warning',
};

/** Any character beyond ASCII is in a comment, a string or a regular expression, and an escape means the same there. */
function toAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * Start-up takes time in step with a bundle's size, so these subcommands each have one without the others.
 * Each runs once with these arguments, in this order, for the launcher to save the code that V8 compiles on the way.
 */
const OWN_BUNDLES: Readonly<Record<string, (buildDir: string) => string[]>> = {
  setup: (buildDir) => [buildDir, 'scripts/bundling/warm-up'],
  compile: (buildDir) => ['-C', buildDir, '--ninja-args=-n'],
  check: () => ['scripts/bundling/warm-up'],
};

function onlySubcommand(name: string): Plugin {
  return {
    name: 'only-subcommand',
    setup(bundler) {
      bundler.onResolve({ filter: /^\.\.?\// }, ({ path, importer, kind }) =>
        kind === 'dynamic-import' && importer === resolve('src/cli/subcommands/index.ts') && path !== `./${name}.js`
          ? { external: true }
          : undefined,
      );
    },
  };
}

/** What most runs never use, and so should not wait for. Each bundled module is a part of its own. */
const seldomUsed = lazyImports(
  /^node:(child_process|crypto|module|tty|v8|worker_threads|zlib)$/,
  /^src\/(modules\/(?!index)\w+|(\w+\/)?(cargo|rust|kconfig)\/(?!api)|vendor\/(?!restore)|host\/network\/download|lexer\/unicode-names)/,
);

async function bundle(name: string): Promise<{ name: string; code: string }> {
  const { outputFiles } = await build({
    ...shared,
    entryPoints: [name === 'compile' ? 'src/cli/compile-main.ts' : 'src/cli/main.ts'],
    plugins: [rawText, name === 'main' ? browserScript : onlySubcommand(name), seldomUsed, libraryTrims],
    // Short names load 4 ms sooner. Those of methods stay, for stack traces.
    minifyIdentifiers: name !== 'main',
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: 'eof',
    write: false,
    // The launcher runs it as a script, which has no import().
    supported: { 'dynamic-import': false },
    banner: { js: '(function (require, __filename, __dirname) { "use strict";' },
    footer: { js: '})' },
  });
  return { name, code: toAscii(outputFiles[0]?.text ?? '') };
}

function writeCodeCaches(): void {
  const scratch = mkdtempSync(join(tmpdir(), 'kaon-warm-up-'));
  const buildDir = join(scratch, 'build');
  const warmUp = (bundleName: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): void => {
    // Without a compiler the setup fails early, and the cache just holds less.
    spawnSync(process.execPath, ['dist/cli.cjs', ...args], {
      env: { ...process.env, ...env, KAON_WRITE_CODE_CACHE: bundleName, KAON_CHECK_CACHE: join(scratch, 'cache') },
    });
  };
  for (const [name, args] of Object.entries(OWN_BUNDLES)) warmUp(name, [name, ...args(buildDir)]);
  // A second run adds to the code cache. This one finds the answers of the first in the check cache.
  for (const name of ['setup', 'main']) warmUp(name, ['setup', '--wipe', buildDir, 'scripts/bundling/warm-up']);
  const [cargoProject, cargoHome] = [join(scratch, 'crates'), join(scratch, 'cargo')];
  writeCargoWarmUp(cargoProject, cargoHome);
  warmUp('setup', ['setup', '--wrap-mode=nodownload', join(scratch, 'crates-build'), cargoProject], {
    CARGO_HOME: cargoHome,
    RUSTUP_AUTO_INSTALL: '0',
  });
  rmSync(scratch, { recursive: true });
}

async function buildCommand(): Promise<void> {
  const bundles = await Promise.all(['main', ...Object.keys(OWN_BUNDLES)].map(bundle));
  const hash = createHash('sha256').update(process.version);
  for (const { code } of bundles) hash.update(code);
  const digest = hash.digest('hex').slice(0, 16);
  const isCurrent = existsSync(`dist/main-${digest}.cache`);
  await build({
    ...shared,
    entryPoints: ['src/host/launcher.ts'],
    outfile: 'dist/cli.cjs',
    define: { BUNDLE_DIGEST: JSON.stringify(digest), OWN_BUNDLES: JSON.stringify(Object.keys(OWN_BUNDLES)) },
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync('dist/cli.cjs', 0o755);
  if (isCurrent) return;
  for (const name of readdirSync('dist')) if (name.endsWith('.cache')) rmSync(join('dist', name));
  for (const { name, code } of bundles) writeFileSync(`dist/${name}.cjs`, code);
  writeCodeCaches();
}

await buildCommand();

if (process.argv.includes('--library')) {
  await build({ ...shared, entryPoints: ['src/index.ts'], outfile: 'dist/index.cjs' });
  const { buildDeclarations } = await import('./bundling/declarations.js');
  writeFileSync('dist/index.d.cts', buildDeclarations().rollup);
}
