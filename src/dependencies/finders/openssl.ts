import { cmakePackage } from '../cmake/package.js';
import type { Finder } from '../finder.js';
import { headerAndLibraries, withCompiler, type MacroReader } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';

function versionOf(macro: MacroReader): string | undefined {
  return /\d+\.\d+\.\d+[a-z]*/.exec(macro('OPENSSL_VERSION_TEXT') ?? '')?.[0];
}

function finderOf(name: string, libraries: readonly string[], targets: string): Finder {
  return {
    attempts: [
      pkgConfigPackage(name),
      withCompiler('system', (search, prober) =>
        headerAndLibraries(search, prober, 'openssl/opensslv.h', libraries, versionOf),
      ),
      cmakePackage('OpenSSL', `set(kaon_targets ${targets})`),
    ],
  };
}

export const OPENSSL = finderOf('openssl', ['ssl', 'crypto'], 'OpenSSL::SSL OpenSSL::Crypto');
export const LIBSSL = finderOf('libssl', ['ssl', 'crypto'], 'OpenSSL::SSL');
export const LIBCRYPTO = finderOf('libcrypto', ['crypto'], 'OpenSSL::Crypto');
