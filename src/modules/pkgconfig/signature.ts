import {
  bool,
  buildOutput,
  buildTarget,
  dependency,
  int,
  listOf,
  many,
  oneOf,
  signature,
  str,
  variableTable,
  type Args,
} from '../../interpreter/module-api.js';

const notEmpty = str.check((text) => (text === '' ? 'must not be empty' : undefined));
const items = many(oneOf(str, buildOutput, dependency));

export const GENERATE = signature({
  doc: 'Writes and installs a `.pc` file, and writes one in `meson-uninstalled/` that points into the build folder. The library gives the defaults for the name, the description and `Libs`.',
  positional: { library: buildTarget.optional().since('0.46.0') },
  keywords: {
    name: notEmpty.optional(),
    description: str.optional(),
    version: str.optional().doc("The default is the project's."),
    url: str.default(''),
    license: str.default('').since('1.9.0').doc('An SPDX expression.'),
    filebase: notEmpty.optional().doc("The file's name without `.pc`. The default is `name`."),
    install_dir: str.optional(),
    libraries: items.doc('For `Libs`. What they need is added by itself, and a pkg-config package goes in `Requires`.'),
    libraries_private: items.doc('The same, for static linking alone.'),
    requires: items.doc('Packages, or libraries that already have a `.pc` file.'),
    requires_private: items.doc('The same, for static linking alone.'),
    conflicts: many(str).since('0.36.0'),
    subdirs: listOf(str).optional().doc('The folders below `includedir` that `Cflags` names.'),
    extra_cflags: many(str).since('0.42.0'),
    cflags_private: many(str).since('1.11.0').doc('Compile arguments for static linking alone.'),
    variables: variableTable.since('0.41.0').doc('Spaces in their values are escaped.'),
    unescaped_variables: variableTable.since('0.59.0'),
    uninstalled_variables: variableTable.since('0.54.0').doc('The variables of the uninstalled file.'),
    unescaped_uninstalled_variables: variableTable.since('0.59.0'),
    dataonly: bool.default(false).since('0.54.0').doc('The package has no code, so the file goes below `datadir`.'),
    d_module_versions: many(oneOf(str, int)).since('0.43.0').doc('For the D language, so it has no effect.'),
  },
});

export type GenerateArgs = Args<typeof GENERATE>;
