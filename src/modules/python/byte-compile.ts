import { join, resolve } from 'node:path';
import { addFinalInstallScript, type Call } from '../../interpreter/module-api.js';
import type { PythonFacts } from './facts.js';
import { siteDirectory } from './site-directory.js';

/** It runs under Python 2 and 3. */
const SCRIPT = `"""Compiles what the install has just put in some folders. Arguments: the highest level, then the folders."""
import os, py_compile, subprocess, sys

level = int(sys.argv[1])
destdir = os.environ.get('DESTDIR', '').rstrip('/')
folders = tuple(destdir + folder.rstrip('/') + '/' for folder in sys.argv[2:])
with open(os.path.join(os.environ['MESON_BUILD_ROOT'], 'meson-logs', 'install-log.txt'), 'rb') as log:
    installed = getattr(os, 'fsdecode', str)(log.read()).split('\\n')

for path in installed:
    if path.endswith('.py') and path.startswith(folders) and os.path.isfile(path):
        if 'MESON_INSTALL_QUIET' not in os.environ:
            print('Compiling %r' % path)
        py_compile.compile(path, dfile=path[len(destdir):])

sys.stdout.flush()
for higher in range(1, level + 1):
    subprocess.check_call([sys.executable, '-' + 'O' * higher, __file__, '0'] + sys.argv[2:])
`;

/** Has each interpreter compile the sources that are installed for it. */
export class ByteCompiler {
  private readonly scheduled = new Set<string>();

  schedule(call: Call, interpreter: readonly string[], facts: PythonFacts): void {
    const { project } = call;
    const level = Number(project.option('python.bytecompile') ?? 0);
    const key = interpreter.join('\0');
    if (level < 0 || this.scheduled.has(key)) return;
    this.scheduled.add(key);
    const script = join(project.buildRoot, 'meson-private/byte-compile.py');
    project.writeFile(script, SCRIPT);
    const prefix = String(project.option('prefix'));
    const folders = [true, false].map((pure) => resolve('/', prefix, siteDirectory(project, facts, pure).path));
    addFinalInstallScript(call, [...interpreter, script, String(level), ...new Set(folders)], 'python-runtime');
  }
}
