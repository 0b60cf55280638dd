import { encoding } from '../../values/encodings.js';
import { signature, type Args } from '../../values/signature.js';
import { bool, choice, many, oneOf, str } from '../../values/types.js';
import { commandValue, nonEmptyList } from '../commands/command-words.js';
import { buildSubdir } from '../commands/output-names.js';
import { compiler } from '../compiler/api.js';
import { file } from '../files/file.js';
import { installMode } from '../install/mode.js';
import { configurationData, configurationDict } from './configuration-data.js';

const noDirectory = bool
  .check((value) => (value ? 'takes false, but never true' : undefined))
  .map(() => '')
  .deprecated('0.50.0', "use 'install: false'");

const outputFormat = choice('c', 'nasm', 'json').map((format, { notices, label, argument }) => {
  if (format === 'json') notices.usesNewFeature(`'json' for ${label}`, '1.3.0', argument);
  return format;
});

export const CONFIGURE_FILE = signature({
  doc: 'Writes a file in the build folder during setup, in one of three ways: from `configuration`, with a `command`, or as a `copy`.',
  keywords: {
    input: many(oneOf(str, file)).doc('The template, the file to copy, or what `@INPUT@` stands for in the command.'),
    output: str.doc("The file's name, which may lie in a subfolder and hold `@PLAINNAME@` or `@BASENAME@`."),
    build_subdir: buildSubdir,
    configuration: oneOf(configurationData, configurationDict.since('0.49.0'))
      .optional()
      .doc('The values for the template. With no input, all of them are written as a header.'),
    format: choice('meson', 'cmake', 'cmake@')
      .default('meson')
      .since('0.46.0')
      .doc(
        "The template's syntax: `#mesondefine` and `@A@`; `#cmakedefine`, `@A@` and `${A}`; or `#cmakedefine` and `@A@`.",
      ),
    output_format: outputFormat.default('c').since('0.47.0').doc('The language of a header that has no template.'),
    macro_name: str.optional().since('1.3.0').doc('The include guard of a C header, in place of `#pragma once`.'),
    encoding: encoding.since('0.47.0').doc('That of the template and its output, or of a captured output.'),
    copy: bool.default(false).since('0.47.0').doc('Copies the one input.'),
    command: nonEmptyList(oneOf(commandValue, compiler))
      .optional()
      .doc('Runs in the current build folder, with `@INPUT@`, `@OUTPUT@` and `@OUTDIR@` filled in.'),
    capture: bool.default(false).since('0.41.0').doc("Makes the command's standard output the file."),
    depfile: str
      .optional()
      .since('0.52.0')
      .doc(
        "The name of a file in Make's syntax that the command writes to `@DEPFILE@`. A change in what it lists runs setup again.",
      ),
    install: bool.optional().since('0.50.0').doc('The default is whether there is an `install_dir`.'),
    install_dir: oneOf(str, noDirectory).default(''),
    install_mode: installMode.since('0.47.0'),
    install_tag: str.optional().since('0.60.0'),
  },
  returns: 'file',
});

export type ConfigureFileArgs = Args<typeof CONFIGURE_FILE>;
