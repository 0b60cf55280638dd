import { dirname, join } from 'node:path';
import type { FileInput } from '../../graph/inputs.js';
import type { Prober } from '../../toolchain/checks/prober.js';
import { Miss, type Finder, type Found, type Outcome, type Search } from '../finder.js';
import { libraryArgument, withCompiler } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';
import { THREAD_ARGUMENTS } from './threads.js';

type Part = 'gtest' | 'gmock';

/** Where distributions put the sources, for projects to compile themselves. */
const SOURCE_DIRS: Readonly<Record<Part, readonly string[]>> = {
  gtest: ['/usr/src/gtest/src', '/usr/src/googletest/googletest/src'],
  gmock: ['/usr/src/googletest/googlemock/src', '/usr/src/gmock/src', '/usr/src/gmock'],
};

function findPart(search: Search, prober: Prober, part: Part, main: boolean): Outcome {
  const libraries = [...(main ? [`${part}_main`] : []), part].map((name) => libraryArgument(search, prober, name));
  if (libraries.every((library) => library !== undefined)) return { linkArgs: libraries };
  const folder = SOURCE_DIRS[part].find((each) => search.system.isFile(join(each, `${part}-all.cc`)));
  if (folder === undefined) return new Miss(`there is no library '${part}', and /usr/src does not have its sources`);
  const sources = [`${part}-all.cc`, ...(main ? [`${part}_main.cc`] : [])].map((name): FileInput => ({
    kind: 'file',
    path: join(folder, name),
    built: false,
  }));
  return { sources, compileArgs: [dirname(folder), join(dirname(folder), 'include')].map((path) => `-I${path}`) };
}

/** The first part is the one that was asked for; the others are what it needs. */
function finderOf(part: Part, ...needed: readonly Part[]): Finder {
  const fromSystem = withCompiler('system', (search, prober) => {
    const found: Found[] = [];
    for (const each of [part, ...needed]) {
      const outcome = findPart(search, prober, each, each === part && search.request.main);
      if (outcome instanceof Miss) return outcome;
      found.push(outcome);
    }
    found.push(THREAD_ARGUMENTS);
    return {
      compileArgs: found.flatMap(({ compileArgs = [] }) => compileArgs),
      linkArgs: found.flatMap(({ linkArgs = [] }) => linkArgs),
      sources: found.flatMap(({ sources = [] }) => sources),
    };
  });
  return { attempts: ({ main }) => [pkgConfigPackage(main ? `${part}_main` : part), fromSystem] };
}

export const GTEST = finderOf('gtest');
export const GMOCK = finderOf('gmock', 'gtest');
