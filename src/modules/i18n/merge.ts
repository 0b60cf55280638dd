import { basename, dirname, resolve } from 'node:path';
import {
  addCustomTarget,
  bool,
  choice,
  customTarget,
  inputValue,
  INSTALL_KEYWORDS,
  listOf,
  many,
  signature,
  str,
  type Args,
  type Call,
  type CustomTargetObject,
} from '../../interpreter/module-api.js';
import { dataDirs, dataDirsEnvironment, type Tools } from './tools.js';

const TEMPLATE_KEYWORDS = {
  input: listOf(inputValue)
    .check((values) => (values.length === 1 ? undefined : 'must be one file'))
    .doc('The file without translations.'),
  output: str,
  build_by_default: bool.optional().doc('The default is the value of `install`.'),
  install: INSTALL_KEYWORDS.install,
  install_dir: INSTALL_KEYWORDS.install_dir.doc('The folder to install it in.'),
  install_tag: INSTALL_KEYWORDS.install_tag.doc('Its tag for `install --tags`.'),
} as const;

export const MERGE_FILE = signature({
  doc: 'Merges translations into a desktop or XML file, with `msgfmt`.',
  returns: 'custom_tgt',
  keywords: {
    ...TEMPLATE_KEYWORDS,
    po_dir: str.doc('The folder of the `.po` files and `LINGUAS`, relative to the current one.'),
    type: choice('xml', 'desktop').default('xml'),
    data_dirs: dataDirs.since('0.41.0'),
    args: many(str).since('0.51.0').doc('Further arguments for `msgfmt`.'),
  },
});

export const ITSTOOL_JOIN = signature({
  doc: 'Merges translations into an XML file, with `itstool`.',
  returns: 'custom_tgt',
  since: '0.62.0',
  keywords: {
    ...TEMPLATE_KEYWORDS,
    mo_targets: listOf(customTarget).doc('The first item of what `gettext()` gives.'),
    its_files: many(str).doc('Files of ITS rules, relative to the current folder.'),
  },
});

export function mergeFile(call: Call, tools: Tools, args: Args<typeof MERGE_FILE>): CustomTargetObject {
  const { output, po_dir, type, data_dirs, args: extra, ...common } = args;
  const poDir = resolve(call.project.sourceDir, po_dir);
  const options = [`--${type}`, '-d', poDir, '--template', '@INPUT@', '-o', '@OUTPUT@'];
  return addCustomTarget(call, {
    ...common,
    output: [output],
    command: [tools.require(call, 'msgfmt'), ...options, ...extra],
    env: dataDirsEnvironment(call, data_dirs),
  });
}

export function itstoolJoin(call: Call, tools: Tools, args: Args<typeof ITSTOOL_JOIN>): CustomTargetObject {
  const { output, mo_targets, its_files, ...common } = args;
  const rules = its_files.flatMap((name) => ['-i', resolve(call.project.sourceDir, name)]);
  // itstool takes the language from a catalogue's name, but LANGUAGE/LC_MESSAGES/NAME.mo has it in a folder.
  const copies = mo_targets
    .flatMap(({ node }) => node.outputs)
    .map((path) => ({ path, copy: `@PRIVATE_DIR@/${basename(dirname(dirname(path)))}.mo` }));
  return addCustomTarget(call, {
    ...common,
    output: [output],
    command: [
      ...copies.flatMap(({ path, copy }) => ['cp', '--', path, copy, '&&']),
      tools.require(call, 'itstool'),
      ...[...rules, '-j', '@INPUT@', '-o', '@OUTPUT@', ...copies.map(({ copy }) => copy)],
    ],
    depends: mo_targets,
    depend_files: its_files,
  });
}
