import { dirname, resolve } from 'node:path';
import { BuildError, readText, type ModuleContext } from '../../interpreter/module-api.js';
import type { PythonFacts } from './facts.js';

/** What a `build-details.json` (PEP 739) says. It describes a Python that may be for another machine. */
export interface BuildConfig {
  readonly interpreter?: string;
  readonly facts: Partial<PythonFacts>;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BuildError(`'${path}', which python.build_config names, is not JSON: ${(error as Error).message}`);
  }
}

function fieldOf(document: unknown, name: string): unknown {
  return name
    .split('.')
    .reduce((value, key) => (typeof value === 'object' && value ? Reflect.get(value, key) : undefined), document);
}

/** Reads the file that the option `python.build_config` names, if it names one. */
export function readBuildConfig(project: ModuleContext): BuildConfig | undefined {
  const option = String(project.option('python.build_config') ?? '');
  if (option === '') return undefined;
  const path = resolve(project.sourceRoot, option);
  const content = readText(project.host, path);
  if (content === undefined) throw new BuildError(`python.build_config names '${path}', which does not exist`);
  project.dependOnFile(path);
  const document = parseJson(content, path);

  const text = (name: string): string | undefined => {
    const value = fieldOf(document, name);
    if (value === undefined || typeof value === 'string') return value;
    throw new BuildError(`'${name}' in '${path}' must be a string`);
  };
  const needed = (name: string): string => {
    const value = text(name);
    if (value === undefined) throw new BuildError(`'${path}' has no '${name}'`);
    return value;
  };
  const schema = needed('schema_version');
  if (!schema.startsWith('1.')) throw new BuildError(`'${path}' has schema version ${schema}; kaon reads version 1`);
  const basePrefix = resolve(dirname(path), needed('base_prefix'));
  const place = (name: string): string | undefined => {
    const value = text(name);
    return value === undefined ? undefined : resolve(basePrefix, value);
  };
  const headers = place('c_api.headers');
  return {
    interpreter: place('base_interpreter'),
    facts: {
      version: needed('language.version'),
      isPypy: text('implementation.name') === 'pypy',
      suffix: needed('abi.extension_suffix'),
      limitedApiSuffix: text('abi.stable_abi_suffix') ?? null,
      includeDirs: headers === undefined ? [] : [headers],
      pkgconfigDir: place('c_api.pkgconfig_path') ?? null,
      library: place('libpython.dynamic') ?? place('libpython.static') ?? null,
      linksExtensions: fieldOf(document, 'libpython.link_extensions') === true,
    },
  };
}
