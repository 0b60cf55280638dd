import { basename, dirname, join } from 'node:path';
import {
  addCustomTarget,
  bool,
  BuildError,
  buildOutput,
  CustomTargetIndex,
  file,
  FileObject,
  GeneratedListObject,
  INSTALL_KEYWORDS,
  isBuildTarget,
  many,
  oneOf,
  signature,
  str,
  TargetObject,
  type Args,
  type BuildTarget,
  type Call,
  type CustomTargetObject,
  type InputValue,
  type Value,
} from '../../interpreter/module-api.js';
import type { Tools } from './tools.js';

export const XGETTEXT = signature({
  doc: 'Extracts the translatable strings of files, or of the sources of targets, into `NAME.pot`.',
  returns: 'custom_tgt',
  since: '1.8.0',
  positional: { name: str },
  rest: oneOf(str, file, buildOutput),
  minRest: 1,
  keywords: {
    args: many(str).doc('Further arguments for `xgettext`.'),
    recursive: bool
      .default(false)
      .doc('Also takes in what earlier calls extracted from the libraries that the targets link with.'),
    install: INSTALL_KEYWORDS.install,
    install_dir: INSTALL_KEYWORDS.install_dir.doc('The folder to install it in.'),
    install_tag: INSTALL_KEYWORDS.install_tag.doc('Its tag for `install --tags`.'),
  },
});

function asBuildTarget(value: Value): BuildTarget | undefined {
  const node = value instanceof TargetObject ? (value as TargetObject).node : undefined;
  return node && isBuildTarget(node) ? node : undefined;
}

function sourcesOf({ project }: Call, target: BuildTarget): InputValue[] {
  return target.sources.flatMap((source): InputValue[] => {
    if (source.kind === 'file') return [new FileObject(source.path, source.built)];
    if (source.kind === 'generated') return [new GeneratedListObject(project.nodes.generatedList(source.list))];
    const maker = project.nodes.target(source.target);
    return maker.kind === 'custom' ? [new CustomTargetIndex(maker, source.path)] : [];
  });
}

/** Remembers which template came from which target, for `recursive`. */
export class Extractor {
  private readonly templates = new Map<string, CustomTargetObject>();

  extract(call: Call, tools: Tools, args: Args<typeof XGETTEXT>): CustomTargetObject {
    const { name, rest, recursive, args: extra, ...install } = args;
    const { sourceRoot, buildRoot, buildDir } = call.project;
    if (name.startsWith('/') || name.split('/').includes('..')) {
      throw new BuildError(`'${name}' would lie outside the current build folder`, { argument: 0 });
    }
    const targets = rest.flatMap((value) => asBuildTarget(value) ?? []);
    const sources = rest.flatMap((value) => {
      const target = asBuildTarget(value);
      return target ? sourcesOf(call, target) : [value];
    });
    const places = [`--directory=${sourceRoot}`, `--directory=${buildRoot}`, '--output=@OUTPUT@', '@INPUT@'];
    const template = addCustomTarget(call, {
      ...install,
      input: [...sources, ...(recursive ? this.linkedTemplates(call, targets) : [])],
      output: [basename(name.endsWith('.pot') ? name : `${name}.pot`)],
      outputDir: join(buildDir, dirname(name)),
      command: [tools.require(call, 'xgettext'), ...extra, ...places],
    });
    for (const { id } of targets) this.templates.set(id, template);
    return template;
  }

  private linkedTemplates({ project }: Call, targets: readonly BuildTarget[]): Set<CustomTargetObject> {
    const linked = ({ linkWith, linkWhole }: BuildTarget): string[] =>
      [...linkWith, ...linkWhole].map(({ target }) => target);
    const libraries = new Set(targets.flatMap(linked));
    for (const id of libraries) {
      const library = project.nodes.target(id);
      if (isBuildTarget(library)) for (const next of linked(library)) libraries.add(next);
    }
    return new Set([...libraries].flatMap((id) => this.templates.get(id) ?? []));
  }
}
