import { basename, resolve } from 'node:path';
import type { Host } from '../../host/host.js';
import { findOnPath, isExecutable } from '../../host/search-path.js';
import { ProgramObject, type ProgramDetails } from './program.js';

const SHEBANG_LIMIT = 4096;

/** The interpreter that a script's first line names, with its one argument. */
function interpreterOf(host: Host, script: string): string[] | undefined {
  const start = Buffer.from(host.readFile(script)?.subarray(0, SHEBANG_LIMIT) ?? []).toString();
  const [, interpreter, argument] = /^\ufeff?#![ \t]*([^\s#]+)[ \t]*([^\r\n#]*)/.exec(start) ?? [];
  if (interpreter === undefined) return undefined;
  const words = argument?.trim() ? [interpreter, argument.trim()] : [interpreter];
  const wantsPython = words.some((word) => basename(word) === 'python3');
  const python = wantsPython && basename(interpreter) === 'env' ? findPython(host) : undefined;
  return python === undefined ? words : [python];
}

/** A Python 3, also where its command has no `3`. Meson would use the one that it runs on. */
export function findPython(host: Host): string | undefined {
  const versioned = findOnPath(host, 'python3');
  if (versioned !== undefined) return versioned;
  const plain = findOnPath(host, 'python');
  return plain && host.run({ argv: [plain, '--version'] }).stdout.startsWith('Python 3') ? plain : undefined;
}

/** The command that runs a file: the file itself, or its interpreter if it is a script without the executable bit. */
function commandForFile(host: Host, path: string): string[] | undefined {
  if (isExecutable(host, path)) return [path];
  const interpreter = host.status(path)?.kind === 'file' ? interpreterOf(host, path) : undefined;
  return interpreter && [...interpreter, path];
}

/** Looks in some folders and then on `PATH`. The result may be a program that was not found. */
export function searchProgram(
  host: Host,
  name: string,
  folders: readonly string[],
  details: ProgramDetails = {},
): ProgramObject {
  for (const folder of folders) {
    const command = commandForFile(host, resolve(host.cwd, folder, name));
    if (command) return new ProgramObject(name, command, details);
  }
  const path = findOnPath(host, name);
  return new ProgramObject(name, path === undefined ? [] : [path], details);
}
