import { splitWords } from '../../host/shell-words.js';
import { askForArguments } from '../config-tool.js';
import { firstFound, Miss, type Finder, type Outcome, type Search } from '../finder.js';
import { pkgConfigPackage } from '../pkg-config.js';

const C = { variable: 'MPICC', wrappers: ['mpicc'], package: 'ompi-c' };
const CPP = { variable: 'MPICXX', wrappers: ['mpic++', 'mpicxx', 'mpiCC'], package: 'ompi-cxx' };

const COMPILE_ARGUMENT = /^(-[DI]|-isystem.|-pthread$)/;
const LINK_ARGUMENT = /^(-[lL]|-Wl,|-pthread$)/;

/** Open MPI's wrappers print the two kinds of argument apart. MPICH's print the whole command. */
function askWrapper(search: Search, command: readonly string[]): Outcome {
  const openMpi = askForArguments(search, command, ['--showme:compile'], ['--showme:link']);
  const isOpenMpi = !(openMpi instanceof Miss);
  const outcome = isOpenMpi ? openMpi : askForArguments(search, command, ['-show'], ['-show']);
  if (outcome instanceof Miss) return outcome;
  const { stdout, stderr } = search.system.ask([...command, isOpenMpi ? '--showme:version' : '-v']);
  return {
    version: /\d+(\.\d+)+/.exec(stdout + stderr)?.[0] ?? 'unknown',
    compileArgs: (outcome.compileArgs ?? []).filter((arg) => COMPILE_ARGUMENT.test(arg)),
    linkArgs: (outcome.linkArgs ?? []).filter((arg) => LINK_ARGUMENT.test(arg)),
  };
}

export const MPI: Finder = {
  takesLanguage: true,
  attempts: ({ language }) => {
    const { variable, wrappers, package: name } = language === 'cpp' ? CPP : C;
    const tool = wrappers[0] ?? '';
    const find = (search: Search): Outcome => {
      const { system } = search;
      const chosen = system.host.env[variable];
      const commands = chosen ? [splitWords(chosen)] : system.commandsFor(tool, wrappers);
      if (commands.length === 0) return new Miss(system.missingTool(tool));
      return firstFound(commands, (command) => askWrapper(search, command));
    };
    return [{ method: 'config-tool', find }, pkgConfigPackage(name)];
  },
};
