import { join } from 'node:path';
import { firstFound, Miss, type Finder } from '../finder.js';
import { headerAndLibraries, libraryFile, withCompiler } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';

export const GL: Finder = {
  attempts: [
    pkgConfigPackage('gl'),
    withCompiler('system', (search, prober) => headerAndLibraries(search, prober, 'GL/gl.h', ['GL'])),
  ],
};

export const SHADERC: Finder = {
  attempts: (request) => {
    const archives = ['shaderc_combined', 'shaderc_static'];
    const libraries = ['shaderc_shared', 'shaderc_combined'];
    return [
      pkgConfigPackage(...(request.static ? [...archives, 'shaderc'] : ['shaderc', ...archives])),
      withCompiler('system', (search, prober) =>
        firstFound(request.static ? libraries.toReversed() : libraries, (library) =>
          headerAndLibraries(search, prober, 'shaderc/shaderc.h', [library]),
        ),
      ),
    ];
  },
};

export const VULKAN: Finder = {
  attempts: [
    pkgConfigPackage('vulkan'),
    withCompiler('system', (search, prober) => {
      const { system, request } = search;
      const sdk = system.host.env['VULKAN_SDK'];
      if (!sdk) return headerAndLibraries(search, prober, 'vulkan/vulkan.h', ['vulkan']);
      const library = libraryFile(system, 'vulkan', [join(sdk, 'lib')], request.static);
      if (library === undefined || !system.isFile(join(sdk, 'include/vulkan/vulkan.h'))) {
        return new Miss(`VULKAN_SDK is '${sdk}', which does not have the library and its header`);
      }
      return { compileArgs: [`-I${join(sdk, 'include')}`], linkArgs: [library] };
    }),
  ],
};
