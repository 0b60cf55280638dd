import { join } from 'node:path';
import { readText } from '../../host/text.js';
import { libraryDirs } from '../../toolchain/checks/libraries.js';
import type { Prober } from '../../toolchain/checks/prober.js';
import { firstFound, Miss, type Finder, type Outcome, type Search } from '../finder.js';
import { libraryFile, withCompiler } from '../libraries.js';
import type { System } from '../system.js';
import { versionProblem } from '../versions.js';

interface Installation {
  readonly includeDir: string;
  readonly libraryDirs: readonly string[];
}

function setting(system: System, name: string): readonly string[] {
  const property = system.property(`boost_${name}`);
  if (property.length > 0) return property;
  return system.host.env[`BOOST_${name.toUpperCase()}`]?.split(':').filter(Boolean) ?? [];
}

/** Naming any folder turns off the search of the system's. */
function installations(system: System, prober: Prober): Installation[] {
  const [includeDir] = setting(system, 'includedir');
  if (includeDir !== undefined) return [{ includeDir, libraryDirs: setting(system, 'librarydir') }];
  const named = setting(system, 'root');
  const [sysroot] = system.property('sys_root');
  const usual = system.facts.foreign && sysroot === undefined ? [] : ['/usr/local', '/usr'];
  const roots = named.length > 0 ? named : usual.map((root) => join(sysroot ?? '/', root));
  return roots.flatMap((root) => {
    const own = ['lib', 'lib64', 'stage/lib'].map((folder) => join(root, folder));
    const dirs = named.length > 0 ? own : [...own, ...libraryDirs(prober)];
    return [join(root, 'include'), root].map((folder) => ({ includeDir: folder, libraryDirs: dirs }));
  });
}

function versionIn(system: System, includeDir: string): string | undefined {
  const header = readText(system.host, join(includeDir, 'boost/version.hpp')) ?? '';
  const number = Number(/^#\s*define\s+BOOST_VERSION\s+(\d+)/m.exec(header)?.[1]);
  return number ? `${Math.floor(number / 100000)}.${Math.floor(number / 100) % 1000}.${number % 100}` : undefined;
}

function use({ system, request }: Search, { includeDir, libraryDirs }: Installation): Outcome {
  const version = versionIn(system, includeDir);
  if (version === undefined) return new Miss(`there is no boost/version.hpp in ${includeDir}`);
  const problem = versionProblem(version, request.version);
  if (problem !== undefined) return new Miss(`${includeDir} has Boost, but ${problem}`);
  const threaded = request.threading === 'multi';
  const compileArgs = [...(includeDir === '/usr/include' ? [] : [`-I${includeDir}`]), '-DBOOST_ALL_NO_LIB'];
  const linkArgs: string[] = [];
  for (const module of request.modules) {
    const library = [...(threaded ? [`boost_${module}-mt`] : []), `boost_${module}`]
      .map((name) => libraryFile(system, name, libraryDirs, request.static))
      .find((path) => path !== undefined);
    if (library === undefined) return new Miss(`Boost ${version} has no library for the module '${module}'`);
    linkArgs.push(library);
    const macro = module === 'unit_test_framework' ? 'TEST' : module.replace(/^log_setup$/, 'log').toUpperCase();
    if (!library.endsWith('.a')) compileArgs.push(`-DBOOST_${macro}_DYN_LINK=1`);
  }
  const threads = threaded && request.modules.includes('thread') ? ['-pthread'] : [];
  return { version, compileArgs: [...compileArgs, ...threads], linkArgs: [...linkArgs, ...threads] };
}

export const BOOST: Finder = {
  attempts: [
    withCompiler('system', (search, prober) => {
      const places = installations(search.system, prober);
      if (places.length === 0)
        return new Miss("the cross file has neither 'boost_root' nor 'sys_root' in [properties]");
      return firstFound(places, (place) => use(search, place));
    }),
  ],
};
