import { join } from 'node:path';
import {
  addCustomTarget,
  bool,
  buildOutput,
  choice,
  file,
  many,
  oneOf,
  pathValue,
  signature,
  stageStructuredSources,
  str,
  structuredSources,
  StructuredSources,
  versionMeets,
  type Args,
  type Call,
  type CustomTargetObject,
} from '../../interpreter/module-api.js';
import { findTool, languageOfHeader } from './binding-tools.js';

export const CBINDGEN = signature({
  doc: 'Makes a C, C++ or Cython header from the root module of a crate.',
  returns: 'custom_tgt',
  since: '1.12.0',
  positional: { infile: oneOf(pathValue, structuredSources), outfile: str },
  keywords: {
    config: pathValue.doc("cbindgen's TOML file."),
    language: choice('c', 'cpp', 'cython').optional().doc("The default comes from the output's suffix."),
    depends: many(buildOutput),
    depend_files: many(oneOf(str, file)),
    install: bool.default(false),
    install_dir: str.optional(),
  },
});

export function cbindgen(call: Call, args: Args<typeof CBINDGEN>): CustomTargetObject {
  const { project } = call;
  const { infile, outfile, config, depends, depend_files, install, install_dir } = args;
  const language = args.language ?? languageOfHeader(outfile, 1);
  const { tool, version } = findTool(call, 'cbindgen');
  const hasDepfile = versionMeets(version, '>=0.25');
  const sources =
    infile instanceof StructuredSources
      ? stageStructuredSources(call, infile, join(project.buildDir, `${outfile}.sources`))
      : [infile];
  return addCustomTarget(call, {
    name: `rustmod-cbindgen-${outfile.replaceAll('/', '_')}`,
    input: [config, ...sources],
    output: [outfile],
    command: [
      ...[
        tool,
        '--output',
        '@OUTPUT@',
        '--config',
        '@INPUT0@',
        '--quiet',
        '--lang',
        language === 'cpp' ? 'c++' : language,
      ],
      ...['--profile', project.option('debug') === true ? 'debug' : 'release'],
      ...(language === 'c' ? ['--cpp-compat'] : []),
      ...(hasDepfile ? ['--depfile', '@DEPFILE@'] : []),
      ...['--', '@INPUT1@'],
    ],
    depfile: hasDepfile ? `${outfile}.d` : undefined,
    depends,
    depend_files,
    install,
    install_dir: install_dir === undefined ? [] : [install_dir],
  });
}
