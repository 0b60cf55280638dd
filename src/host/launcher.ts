// The file that the `kaon` command starts. It runs the bundle from V8's code cache, which saves compiling it each time.

import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** The bundler sets it to a digest of the bundle: V8 checks only that a cache's source has the same length. */
declare const BUNDLE_DIGEST: string;

const bundleFile = join(__dirname, 'main.cjs');
const cacheFile = join(__dirname, `main-${BUNDLE_DIGEST}.cache`);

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

// The build runs the command once with this set, so that the cache holds what a setup uses.
if (process.env['KAON_WRITE_CODE_CACHE']) {
  process.on('exit', () => {
    writeFileSync(`${cacheFile}.new`, script.createCachedData());
    renameSync(`${cacheFile}.new`, cacheFile);
  });
} else {
  // Nearly all that a setup allocates lives to its end, so collecting the young generation often is wasted work.
  setFlagsFromString('--semi-space-growth-factor=16');
}

(script.runInThisContext() as (...commonJs: unknown[]) => void)(require, bundleFile, __dirname);
