// The file that the `kaon` command starts. It runs the bundle from V8's code cache, which saves compiling it each time.
// It sets no V8 flag: after that, Node's own code cache is rejected, and built-in modules load much slower.

import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { isCargoSetup } from './cargo-hint.js';

/** The bundler sets it to a digest of the bundle: V8 checks only that a cache's source has the same length. */
declare const BUNDLE_DIGEST: string;
/** The subcommands that have a smaller bundle of their own. */
declare const OWN_BUNDLES: readonly string[];

// The build runs the command with this set to each bundle's name, so that its cache holds what a run uses.
const warmedBundle = process.env['KAON_WRITE_CODE_CACHE'];
const bundleName = warmedBundle || (OWN_BUNDLES.find((name) => name === process.argv[2]) ?? 'main');
const bundleFile = join(__dirname, `${bundleName}.cjs`);
// Code for Cargo has a cache of its own, so that no other setup waits for it to load.
const isForCargo = bundleName === 'setup' && isCargoSetup(process.argv.slice(2));
const cacheFile = join(__dirname, `${isForCargo ? 'cargo' : bundleName}-${BUNDLE_DIGEST}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cacheFile);
  } catch {
    // Without a cache, as with one from another version of Node, V8 compiles the bundle as usual.
    return undefined;
  }
}

// The bundle is ASCII, which is read fastest as Latin-1.
const script = new Script(readFileSync(bundleFile, 'latin1'), { filename: bundleFile, cachedData: readCache() });

if (warmedBundle) {
  process.on('exit', () => {
    writeFileSync(`${cacheFile}.new`, script.createCachedData());
    renameSync(`${cacheFile}.new`, cacheFile);
  });
}

(script.runInThisContext() as (...commonJs: unknown[]) => void)(require, bundleFile, __dirname);
