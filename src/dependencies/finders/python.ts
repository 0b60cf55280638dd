import { join } from 'node:path';
import { Miss, type Finder, type Outcome, type Search } from '../finder.js';
import { libraryFile } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';

const DESCRIBE = `import sysconfig as s
print(s.get_python_version(), s.get_path("include"), s.get_path("platinclude"),
      *map(s.get_config_var, ("LDVERSION", "LIBDIR", "LIBPL")), sep="\\n")`;

function askInterpreter({ system, request }: Search): Outcome {
  const [command] = system.commandsFor('python', ['python3']);
  if (!command) return new Miss(system.missingTool('python'));
  const { status, stdout } = system.ask([...command, '-c', DESCRIBE]);
  if (status !== 0) return new Miss('the interpreter cannot describe itself');
  const [version, include = '', platformInclude = '', abi, ...libraryDirs] = stdout.trimEnd().split('\n');
  if (!system.isFile(join(include, 'Python.h'))) return new Miss(`there is no Python.h in ${include}`);
  const compileArgs = [...new Set([include, platformInclude])].map((folder) => `-I${folder}`);
  // An extension module takes Python's symbols from the interpreter that loads it.
  if (!request.embed) return { version, compileArgs };
  const library = libraryFile(system, `python${abi}`, libraryDirs, request.static);
  return library ? { version, compileArgs, linkArgs: [library] } : new Miss(`there is no library 'python${abi}'`);
}

export const PYTHON3: Finder = {
  attempts: ({ embed }) => [
    pkgConfigPackage(embed ? 'python3-embed' : 'python3'),
    { method: 'system', find: askInterpreter },
  ],
};
