import { relative } from 'node:path';
import { BuildError, type Diagnostic } from '../../src/diagnostics/diagnostic.js';
import { NodeHost } from '../../src/host/node-host.js';
import { parseAssignments } from '../../src/kconfig/assignments.js';
import { Configuration } from '../../src/kconfig/configuration.js';
import { parseTree } from '../../src/kconfig/parsing/parse.js';
import { renderConfig } from '../../src/kconfig/write.js';
import { Sandbox } from '../support/sandbox.js';

/** Reads a folder's `Kconfig`, and gives it the values of a partial configuration. */
export function resolveIn(cwd: string, config = '', env: Record<string, string> = {}) {
  const host = new NodeHost();
  const warnings: Diagnostic[] = [];
  const printed: string[] = [];
  const listener = {
    warn: (warning: Diagnostic) => void warnings.push(warning),
    print: (text: string) => void printed.push(text),
  };
  try {
    const request = { roots: [{ name: 'Kconfig', folders: [cwd] }], env: { PATH: process.env['PATH'], ...env }, cwd };
    const tree = parseTree(host, request, listener);
    const configuration = new Configuration(
      tree,
      parseAssignments(config, `${cwd}/fragment`, 'CONFIG_', listener.warn),
    );
    const text = renderConfig(configuration, 'CONFIG_');
    const values = Object.fromEntries(
      [...text.matchAll(/^CONFIG_(\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]),
    );
    return { configuration, text, values, warnings, printed, cwd };
  } finally {
    host.release();
  }
}

export function resolveFiles(
  files: string | Record<string, string | Uint8Array>,
  config = '',
  env: Record<string, string> = {},
) {
  return resolveIn(new Sandbox(typeof files === 'string' ? { Kconfig: files } : files).sourceDir, config, env);
}

/** A diagnostic and its notes, as lines of `file:line: message`. */
export function linesOf(diagnostic: Diagnostic, cwd: string) {
  return [{ message: diagnostic.message, span: diagnostic }, ...diagnostic.notes].map(({ message, span }) =>
    span?.file ? `${relative(cwd, span.file)}:${span.line}: ${message}` : message,
  );
}

export function errorOf(files: string | Record<string, string>) {
  const { sourceDir } = new Sandbox(typeof files === 'string' ? { Kconfig: files } : files);
  try {
    resolveIn(sourceDir);
  } catch (error) {
    if (error instanceof BuildError) return linesOf(error.toDiagnostic(), sourceDir);
    throw error;
  }
  return [];
}
