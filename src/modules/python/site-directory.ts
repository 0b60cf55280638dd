import { join, resolve } from 'node:path';
import { BuildError, type InstallDirectory, type ModuleContext } from '../../interpreter/module-api.js';
import type { PythonFacts } from './facts.js';

function sitePath(project: ModuleContext, facts: PythonFacts, key: 'purelib' | 'platlib'): string {
  const environment = project.option('python.install_env') ?? 'prefix';
  const chosen = String(project.option(`python.${key}dir`) ?? '');
  if (chosen !== '') {
    if (environment === 'prefix') return chosen;
    throw new BuildError(`the options python.${key}dir and python.install_env exclude each other`);
  }
  const belowPrefix = facts.installPaths[key] ?? '';
  if (environment === 'prefix') return resolve('/', String(project.option('prefix')), belowPrefix);
  if (environment === 'venv' && !facts.isVenv) {
    throw new BuildError("python.install_env is 'venv', but this Python is not in a virtual environment");
  }
  return facts.isVenv && environment !== 'system' ? (facts.paths[key] ?? '') : join(facts.basePrefix, belowPrefix);
}

/** Where packages are installed: those of Python alone, or those with compiled code. */
export function siteDirectory(project: ModuleContext, facts: PythonFacts, pure: boolean): InstallDirectory {
  const key = pure ? 'purelib' : 'platlib';
  return { path: sitePath(project, facts, key), name: `{py_${key}}` };
}
