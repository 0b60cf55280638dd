import { cmakePackage } from '../cmake/package.js';
import { configTool } from '../config-tool.js';
import type { Finder, Request } from '../finder.js';
import { pkgConfigPackage } from '../pkg-config.js';

export const CUPS: Finder = {
  attempts: [
    pkgConfigPackage('cups'),
    configTool({ tool: 'cups-config', libs: () => ['--ldflags', '--libs'] }),
    cmakePackage('Cups'),
  ],
};

export const GPGME: Finder = { attempts: [pkgConfigPackage('gpgme'), configTool({ tool: 'gpgme-config' })] };

export const LIBGCRYPT: Finder = {
  attempts: [pkgConfigPackage('libgcrypt'), configTool({ tool: 'libgcrypt-config' })],
};

export const LIBWMF: Finder = { attempts: [pkgConfigPackage('libwmf'), configTool({ tool: 'libwmf-config' })] };

export const NUMPY: Finder = {
  since: '1.4.0',
  attempts: [pkgConfigPackage('numpy'), configTool({ tool: 'numpy-config', headersOnly: true })],
};

export const PCAP: Finder = {
  attempts: [pkgConfigPackage('libpcap'), configTool({ tool: 'pcap-config', versionOptional: true })],
};

export const PYBIND11: Finder = {
  attempts: [
    pkgConfigPackage('pybind11'),
    configTool({ tool: 'pybind11-config', cflags: () => ['--includes'], headersOnly: true, versionOptional: true }),
    cmakePackage('pybind11'),
  ],
};

export const SDL2: Finder = {
  attempts: [
    pkgConfigPackage('sdl2'),
    configTool({ tool: 'sdl2-config', libs: (request) => [request.static ? '--static-libs' : '--libs'] }),
    cmakePackage('SDL2'),
  ],
};

function wxQuery(flag: string): (request: Request) => string[] {
  return (request) => [flag, ...(request.static ? ['--static=yes'] : []), ...request.modules];
}

export const WXWIDGETS: Finder = {
  attempts: [
    configTool({
      tool: 'wx-config',
      programs: ['wx-config-3.2', 'wx-config-3.1', 'wx-config-3.0', 'wx-config', 'wx-config-gtk3'],
      cflags: wxQuery('--cxxflags'),
      libs: wxQuery('--libs'),
    }),
  ],
};
