import { cmakePackage } from '../cmake/package.js';
import { askForArguments, withConfigTool } from '../config-tool.js';
import { Miss, type Finder, type Outcome, type Search } from '../finder.js';
import type { System } from '../system.js';

/** The plain name first, and then those with a version on `PATH`, newest first. */
function programsOn({ host }: System): string[] {
  const versioned = (host.env['PATH'] ?? '')
    .split(':')
    .filter((folder) => folder.startsWith('/'))
    .flatMap((folder) => host.list(folder).filter((name) => /^llvm-config-?\d[\d.]*$/.test(name)));
  return ['llvm-config', ...new Set(versioned.sort((a, b) => b.localeCompare(a, 'en', { numeric: true })))];
}

function askLlvmConfig(search: Search, command: readonly string[]): Outcome {
  const { system, request } = search;
  const available = system.ask([...command, '--components']).stdout.split(/\s+/);
  const missing = request.modules.find((module) => !available.includes(module));
  if (missing !== undefined) return new Miss(`this LLVM has no module '${missing}'`);
  const modules = [...request.modules, ...request.optionalModules.filter((module) => available.includes(module))];
  const linked = (...mode: string[]): Outcome =>
    askForArguments(search, command, ['--cppflags'], ['--libs', '--ldflags', ...mode, ...modules]);
  // An LLVM may be installed with only one kind of library.
  const shared = request.static ? undefined : linked('--link-shared');
  const outcome = shared && !(shared instanceof Miss) ? shared : linked('--link-static', '--system-libs');
  if (outcome instanceof Miss) return outcome;
  return { ...outcome, name: 'LLVM', compileArgs: outcome.compileArgs?.filter((arg) => arg !== '-DNDEBUG') };
}

const CHOOSE_TARGETS = `
set(components \${kaon_modules})
foreach(component IN LISTS kaon_optional_modules)
  llvm_map_components_to_libnames(libraries \${component})
  list(GET libraries 0 library)
  if(TARGET \${library})
    list(APPEND components \${component})
  endif()
endforeach()
llvm_map_components_to_libnames(kaon_targets \${components})
foreach(library IN LISTS kaon_targets)
  if(NOT TARGET \${library})
    list(APPEND kaon_missing \${library})
  endif()
endforeach()
if(TARGET LLVM AND NOT kaon_static)
  set(kaon_targets LLVM)
elseif(NOT components)
  llvm_map_components_to_libnames(kaon_targets all)
endif()
set(kaon_with_variables TRUE)
`;

export const LLVM: Finder = {
  takesLanguage: true,
  attempts: [
    {
      method: 'config-tool',
      find: (search) =>
        withConfigTool(search, { tool: 'llvm-config', programs: programsOn(search.system) }, (command) =>
          askLlvmConfig(search, command),
        ),
    },
    cmakePackage('LLVM', CHOOSE_TARGETS),
  ],
};
