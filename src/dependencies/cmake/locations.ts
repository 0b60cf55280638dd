import { dirname, join } from 'node:path';
import type { Search } from '../finder.js';
import type { System } from '../system.js';

const USUAL_PREFIXES = ['/usr/local', '/usr', '/', '/opt', '/usr/X11R6', '/usr/pkg'];

function prefixesFor(system: System, name: string): string[] {
  const { env } = system.host;
  const fromVariable = (variable: string): string[] => env[variable]?.split(/[:;]/).filter(Boolean) ?? [];
  const hints = [`${name}_ROOT`, `${name.toUpperCase()}_ROOT`, `${name}_DIR`, 'CMAKE_PREFIX_PATH'];
  const programDirs = fromVariable('PATH').map((folder) => (/\/s?bin\/?$/.test(folder) ? dirname(folder) : folder));
  const all = [...system.listOption('cmake_prefix_path'), ...hints.flatMap(fromVariable), ...programDirs];
  return [...new Set([...all, ...USUAL_PREFIXES])];
}

interface Listing {
  readonly folder: string;
  readonly entries: readonly string[];
  /** The same, in lower case and each after a slash. */
  readonly index: string;
}

/** The folders below a prefix that `find_package()` reads. */
function listingsOf({ host }: System, prefix: string): Listing[] {
  const architectures = host.list(join(prefix, 'lib')).filter((entry) => /^\w+-\w+-[\w-]+$/.test(entry));
  const usual = ['lib', 'lib32', 'lib64', 'libx32', 'share'];
  const homes = ['.', ...usual, ...architectures.map((entry) => `lib/${entry}`)];
  return [...homes, 'CMake', ...homes.map((home) => `${home}/cmake`)]
    .map((name) => join(prefix, name))
    .filter((folder) => host.status(folder))
    .map((folder) => {
      const entries = host.list(folder);
      return { folder, entries, index: `/${entries.join('/')}`.toLowerCase() };
    });
}

/** Whether one of those folders has an entry named after the package. */
function prefixMentions(system: System, prefix: string, name: string): boolean {
  const isPackage = (folder: string, entry: string): boolean =>
    entry.toLowerCase().startsWith(name) && (entry.endsWith('.cmake') || holdsCMakeFiles(join(folder, entry)));
  const holdsCMakeFiles = (folder: string): boolean =>
    system.host.list(folder).some((entry) => /^(lib(32|64)?|share)$|cmake$/i.test(entry));
  return system.facts
    .whileFilesStand(`CMake prefix ${prefix}`, () => listingsOf(system, prefix))
    .some(
      ({ folder, entries, index }) => index.includes(`/${name}`) && entries.some((entry) => isPackage(folder, entry)),
    );
}

/**
 * Whether CMake could find a package. Starting it on a project takes most of a second, and most names that pkg-config
 * does not know are not on the system at all. When in doubt, the answer is yes.
 */
export function mayHavePackage({ system, request }: Search, cmakeRoot: string, name: string): boolean {
  const { host, config, foreign } = system.facts;
  const customised = config.cmakeVariables.size > 0 || system.property('cmake_toolchain_file').length > 0;
  if (foreign || customised || request.cmakeArgs.length > 0) return true;
  const moduleDirs = [...request.cmakeModulePath, join(cmakeRoot, 'Modules')];
  if (moduleDirs.some((folder) => system.isFile(join(folder, `Find${name}.cmake`)))) return true;
  if (host.status(join(host.env['HOME'] ?? '/', '.cmake/packages', name))) return true;
  return prefixesFor(system, name).some((prefix) => prefixMentions(system, prefix, name.toLowerCase()));
}
