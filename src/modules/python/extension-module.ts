import {
  below,
  bool,
  BuildError,
  compareVersions,
  oneOf,
  SHARED_MODULE_KEYWORDS,
  signature,
  str,
  targetSource,
  versionMeets,
  withInstallDirectory,
  type Args,
  type Call,
  type Value,
} from '../../interpreter/module-api.js';
import type { PythonDependencies } from './dependency.js';
import type { PythonFacts } from './facts.js';
import { siteDirectory } from './site-directory.js';

const { name_prefix, name_suffix, ...moduleKeywords } = SHARED_MODULE_KEYWORDS;

/** All that `shared_module()` takes, but for the parts of the file's name. */
export const EXTENSION_PARAMETERS = {
  returns: 'build_tgt',
  positional: { name: str },
  rest: targetSource,
  keywords: moduleKeywords,
} as const;

export const EXTENSION_MODULE = signature({
  ...EXTENSION_PARAMETERS,
  doc: 'A `shared_module()` that this Python can import. It depends on `dependency()`, and hides its symbols by default.',
  keywords: {
    ...moduleKeywords,
    install_dir: oneOf(str, bool).optional(),
    subdir: str.default('').doc('The folder in `site-packages` to install it in. It excludes `install_dir`.'),
    limited_api: str
      .default('')
      .since('1.3.0')
      .doc("The oldest Python, such as `'3.9'`, whose stable ABI it keeps to."),
  },
});

/** The value of `Py_LIMITED_API`. */
function limitedApiNumber(wanted: string, { version }: PythonFacts): string {
  const blame = { argument: 'limited_api' };
  const minor = /^3\.(\d{1,2})$/.exec(wanted)?.[1];
  if (minor === undefined || Number(minor) < 2) {
    throw new BuildError(`limited_api must be a version such as '3.9', from 3.2 on, not '${wanted}'`, blame);
  }
  if (compareVersions(wanted, version) > 0) {
    throw new BuildError(`limited_api is ${wanted}, which is newer than this Python, ${version}`, blame);
  }
  return `0x03${Number(minor).toString(16).padStart(2, '0')}0000`;
}

export function extensionModule(
  call: Call,
  args: Args<typeof EXTENSION_MODULE>,
  facts: PythonFacts,
  dependencies: PythonDependencies,
): Value | undefined {
  const { project } = call;
  const keywords = new Map([...call.keywords].filter(([name]) => name !== 'subdir' && name !== 'limited_api'));
  const append = (name: string, value: Value): void => void keywords.set(name, [keywords.get(name) ?? [], value]);

  if (!args.dependencies.some(({ node }) => node.found && /^python(3?$|-\d)/.test(node.name))) {
    const python = dependencies.find(call, { embed: false, method: 'auto', static: undefined, native: args.native });
    if (!python) throw dependencies.missing();
    append('dependencies', python);
  }

  let { suffix } = facts;
  if (args.limited_api !== '' && project.option('python.allow_limited_api') !== false) {
    const define = `-DPy_LIMITED_API=${limitedApiNumber(args.limited_api, facts)}`;
    append('c_args', define);
    append('cpp_args', define);
    suffix = facts.limitedApiSuffix ?? suffix;
  }
  const lastDot = suffix.lastIndexOf('.');
  keywords.set('name_prefix', '').set('name_suffix', suffix.slice(lastDot + 1));
  const choosesAbi = args.rust_abi !== undefined || args.rust_crate_type !== undefined;
  if (!choosesAbi && project.languages(args.native).includes('rust')) keywords.set('rust_abi', 'c');

  // Older headers do not export the module's entry point by themselves.
  if (args.gnu_symbol_visibility === '' && (facts.isPypy || versionMeets(facts.version, '>=3.9'))) {
    keywords.set('gnu_symbol_visibility', 'inlineshidden');
  }

  const declare = (): Value | undefined =>
    project.invoke('shared_module', [args.name + suffix.slice(0, lastDot), ...args.rest], keywords);
  if (args.install_dir !== undefined && args.install_dir !== true) {
    if (args.subdir === '') return declare();
    throw new BuildError('extension_module() takes either subdir or install_dir, not both', { argument: 'subdir' });
  }
  const directory = below(siteDirectory(project, facts, false), args.subdir);
  keywords.set('install_dir', directory.path);
  return withInstallDirectory(call, directory, declare);
}
