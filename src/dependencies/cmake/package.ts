import { join } from 'node:path';
import type { Compiler } from '../../graph/toolchain.js';
import type { ProcessResult } from '../../host/host.js';
import { findOnPath } from '../../host/search-path.js';
import { DESCRIBE_CMAKE } from '../../toolchain/cache/tools.js';
import { compareVersions } from '../../values/version.js';
import { Miss, type Attempt, type Outcome, type Search } from '../finder.js';
import type { System } from '../system.js';
import { readUserArguments, requestCodeModel } from './file-api.js';
import { mayHavePackage } from './locations.js';
import { ENTRY_END, packageScript, VARIABLES_FILE } from './script.js';
import { toolchainFile } from './toolchain-file.js';

/** The first that lists a folder's imported targets. */
const OLDEST_CMAKE = '3.21';

interface Installation {
  readonly command: readonly string[];
  readonly root: string;
}

function errorOf({ stderr, startError }: ProcessResult): string {
  const error = /CMake Error[^]*?(?=\n\n\n|\nCall Stack|$)/.exec(stderr)?.[0];
  return (startError ?? error ?? stderr).replace(/\s+/g, ' ').trim();
}

/** Finds packages by running CMake on a project of kaon's making. */
class CMake {
  private installation: Installation | Miss | undefined;
  /** What CMake has learnt of the compilers, by path. Finding that out is most of the cost of a run. */
  private readonly compilerFiles = new Map<string, Uint8Array>();
  private readonly dir: string;

  constructor(private readonly system: System) {
    this.dir = system.facts.scratchDir;
  }

  find(search: Search, name: string, chooseTargets: string | undefined): Outcome {
    const installation = (this.installation ??= this.locate());
    if (installation instanceof Miss) return installation;
    if (!mayHavePackage(search, installation.root, name)) {
      return new Miss(`there is no Find${name}.cmake, and no ${name}Config.cmake below CMake's prefixes`);
    }
    try {
      return this.configure(search, installation.command, name, chooseTargets);
    } finally {
      this.system.host.remove(this.dir);
    }
  }

  private locate(): Installation | Miss {
    const { system } = this;
    const [command] = system.commandsFor('cmake');
    if (!command) return new Miss(system.missingTool('cmake'));
    const script = system.facts.toolScript(DESCRIBE_CMAKE, 'cmake');
    const result = system.ask([...command, '-P', script]);
    const [, version, root] = /^-- (\S+) (.+)$/m.exec(result.stdout) ?? [];
    if (version === undefined || root === undefined) return new Miss(`CMake does not work: ${errorOf(result)}`);
    if (compareVersions(version, OLDEST_CMAKE) >= 0) return { command, root };
    return new Miss(`CMake ${version} is too old: kaon needs ${OLDEST_CMAKE}`);
  }

  private configure(search: Search, command: readonly string[], name: string, chooseTargets?: string): Outcome {
    const { system, dir } = this;
    const { host } = system;
    const { request } = search;
    const compilers = new Map<string, Compiler>();
    const [c, cpp] = [system.facts.prober('c'), system.facts.prober('cpp')];
    if (c) compilers.set('C', c.compiler);
    if (cpp) compilers.set('CXX', cpp.compiler);
    // Many packages check for C features, whatever their user is written in.
    const languages = system.facts.foreign && cpp && !c ? ['CXX'] : [...new Set(['C', ...compilers.keys()])];
    const source = cpp ? 'user.cpp' : 'user.c';
    const buildDir = join(dir, 'build');
    host.writeFile(join(dir, source), '');
    host.writeFile(join(dir, 'toolchain.cmake'), toolchainFile(system, compilers));
    host.writeFile(join(dir, 'CMakeLists.txt'), packageScript({ name, request, languages, source, chooseTargets }));
    requestCodeModel(host, buildDir);
    const usesDefaults = request.cmakeArgs.length === 0;
    if (usesDefaults) this.restoreCompilerFiles(buildDir);

    const argv = [
      ...command,
      ...['-S', dir, '-B', buildDir, '-G', findOnPath(host, 'ninja') ? 'Ninja' : 'Unix Makefiles', '-Wno-dev'],
      `-DCMAKE_TOOLCHAIN_FILE=${join(dir, 'toolchain.cmake')}`,
      `-DCMAKE_BUILD_TYPE=${system.facts.option('buildtype') === 'debug' ? 'Debug' : 'Release'}`,
      `-DCMAKE_PREFIX_PATH=${system.listOption('cmake_prefix_path').join(';')}`,
      ...request.cmakeArgs,
    ];
    const result = system.logged(argv, host.run({ argv }));
    if (result.status !== 0) return new Miss(errorOf(result));
    if (usesDefaults) this.keepCompilerFiles(buildDir);
    return this.readAnswer(search, buildDir, name);
  }

  private readAnswer(search: Search, buildDir: string, name: string): Outcome {
    const { host } = this.system;
    const entries = Buffer.from(host.readFile(join(buildDir, VARIABLES_FILE)) ?? [])
      .toString()
      .split(ENTRY_END);
    const variables = new Map(entries.map((entry) => [entry.split('=', 1)[0], entry.slice(entry.indexOf('=') + 1)]));
    const list = (variable: string): string[] => variables.get(variable)?.split(';').filter(Boolean) ?? [];
    if (!variables.has('kaon_found')) return new Miss(`find_package(${name}) finds nothing that fits`);
    const missing = [...new Set(list('kaon_missing'))];
    const offered = list('kaon_imported');
    if (missing.length > 0) {
      const others = offered.length > 0 ? `; it has ${offered.join(', ')}` : '';
      return new Miss(`the package has no target ${missing.join(', ')}${others}`);
    }
    const own = offered.filter((target) => target.toLowerCase().startsWith(`${name.toLowerCase()}::`));
    if (list('kaon_targets').length === 0 && own.length > 0) {
      search.warn(`no target of the CMake package '${name}' is named like it, so its variables are used instead`, {
        notes: [`choose among its targets with 'modules': ${own.join(', ')}`],
      });
    }
    return {
      ...readUserArguments(host, buildDir),
      name,
      version: variables.get('kaon_version') ?? 'unknown',
      readVariable: (variable) => variables.get(variable),
    };
  }

  private keepCompilerFiles(buildDir: string): void {
    const { host } = this.system;
    const files = join(buildDir, 'CMakeFiles');
    for (const folder of host.list(files).filter((entry) => /^\d+\.\d+/.test(entry))) {
      for (const file of host.list(join(files, folder)).filter((entry) => entry.endsWith('.cmake'))) {
        const path = join(files, folder, file);
        this.compilerFiles.set(path, host.readFile(path) ?? new Uint8Array());
      }
    }
  }

  private restoreCompilerFiles(buildDir: string): void {
    if (this.compilerFiles.size === 0) return;
    const { host } = this.system;
    for (const [path, data] of this.compilerFiles) host.writeFile(path, data);
    host.writeFile(join(buildDir, 'CMakeCache.txt'), 'CMAKE_PLATFORM_INFO_INITIALIZED:INTERNAL=1\n');
  }
}

/** Asks CMake for this package, or else for the one that the request names. */
export function cmakePackage(name?: string, chooseTargets?: string): Attempt {
  return {
    method: 'cmake',
    find: (search) => search.system.tool(CMake).find(search, name ?? search.request.name, chooseTargets),
  };
}
