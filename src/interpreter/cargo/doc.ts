import { join } from 'node:path';
import type { Package, Unit } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import { isCrateTarget, type CrateTarget } from '../../graph/crate.js';
import { readText } from '../../host/text.js';
import { signature, type Args } from '../../values/signature.js';
import { bool, many, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { shellScript } from '../commands/command-words.js';
import type { CustomTargetObject } from '../commands/custom-target-object.js';
import { addCustomTarget } from '../commands/custom-target.js';
import { addAliasTarget } from '../commands/run-targets.js';
import { FileObject } from '../files/file.js';
import { declareRustdoc } from '../targets/declare-crate.js';
import type { CrateBuilder } from './builder.js';
import { chooseTargets, libraryNode, targetsOf } from './programs.js';

export const DOC = signature({
  doc: 'Documents all members as one site, in the folder `NAME-html`. Building the target `NAME` makes it.',
  returns: 'custom_tgt',
  extension: true,
  positional: {
    name: str.default('doc').check((name) => (/^[^/.][^/]*$/.test(name) ? undefined : 'must be a plain name')),
  },
  keywords: {
    dependencies: bool.default(false).doc('Also documents the crates that the members use.'),
    private_items: bool.default(false).doc('Also documents what is private in the members.'),
    exclude: many(str).doc('Packages to leave out.'),
    rustdoc_args: many(str).doc('More arguments for rustdoc.'),
    build_by_default: bool.default(false),
  },
});

interface Page {
  readonly unit: Unit;
  readonly base: CrateTarget;
}

/** Each crate name once, after what it links to. Of two crates with one name, a member or else the first is kept. */
function pagesOf(
  call: BuiltinCall,
  builder: CrateBuilder,
  members: readonly Package[],
  args: Args<typeof DOC>,
): Page[] {
  const { selection } = builder;
  const isIncluded = ({ name }: Package): boolean => !args.exclude.includes(name);
  // The features that the workspace was given may be those of a member that is left out.
  const graph = selection.graph('host', false, [...new Set([...selection.roots, ...members.filter(isIncluded)])]);
  const own = graph.roots.filter((unit) => members.includes(unit.package) && isIncluded(unit.package));
  const known = [...members, ...graph.units.map((unit) => unit.package)].map(({ name }) => name);
  for (const name of args.exclude) {
    if (known.includes(name)) continue;
    throw new BuildError(`there is no package '${name}' to exclude`, { value: name, notes: didYouMean(name, known) });
  }
  const wanted = new Set(own);
  for (const unit of args.dependencies ? wanted : [])
    for (const edge of builder.edgesOf(unit, 'normal')) wanted.add(edge.unit);
  const pages = new Map<string, Page>();
  for (const unit of graph.units.filter((each) => wanted.has(each) && isIncluded(each.package))) {
    const { library } = unit.package;
    const isMember = own.includes(unit);
    const binaries = isMember ? chooseTargets(unit, targetsOf(unit, 'bin'), [], 'binary') : [];
    const nodes = [
      ...(library?.doc ? [libraryNode(call, builder, unit)] : []),
      ...binaries
        .filter(({ doc, crateName }) => doc && crateName !== library?.crateName)
        .map((target) => builder.program(call, unit, target).node),
    ];
    for (const base of nodes) {
      if (base && isCrateTarget(base) && (isMember || !pages.has(base.crate.name)))
        pages.set(base.crate.name, { unit, base });
    }
  }
  return [...pages.values()];
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function renderIndex(title: string, pages: readonly Page[]): string {
  const rows = pages.map(({ unit: { package: pkg }, base: { crate } }) => {
    const about = escapeHtml(`${pkg.version} ${pkg.description ?? ''}`.trim());
    return `<li><a href="${crate.name}/index.html">${crate.name}</a> ${about}</li>`;
  });
  const heading = escapeHtml(title);
  const head = ['<!DOCTYPE html>', '<meta charset="utf-8">', `<title>${heading}</title>`, `<h1>${heading}</h1>`];
  return [...head, '<ul>', ...rows.sort(), '</ul>', ''].join('\n');
}

/** One step for each crate. They share a folder, in which rustdoc merges their search indexes under a lock. */
export function declareSite(
  call: BuiltinCall,
  builder: CrateBuilder,
  members: readonly Package[],
  args: Args<typeof DOC>,
): CustomTargetObject {
  const { scope, build } = call;
  const { host, journal } = build;
  const site = join(scope.buildDir, `${args.name}-html`);
  const work = join(scope.buildDir, `${args.name}-html.p`);
  const pages = pagesOf(call, builder, members, args);

  // rustdoc never takes a crate out of a site, so a site with other crates starts afresh.
  const list = pages
    .map(({ base }) => `${base.crate.name}\n`)
    .sort()
    .join('');
  if (readText(host, join(work, 'crates')) !== list) host.remove(site);
  journal.write(join(work, 'crates'), list);
  journal.write(join(work, 'index.html'), renderIndex(scope.info.name, pages));

  const steps = new Map<Unit, CustomTargetObject[]>();
  const below = (unit: Unit, seen = new Set<Unit>()): CustomTargetObject[] =>
    builder.edgesOf(unit, 'normal').flatMap(({ unit: used }) => {
      if (seen.has(used)) return [];
      return steps.get(used) ?? below(used, seen.add(used));
    });
  for (const { unit, base } of pages) {
    const { name, type } = base.crate;
    const isPrivate = type === 'bin' || (args.private_items && members.includes(unit.package));
    const rust_args = [
      ...(isPrivate ? ['--document-private-items'] : []),
      `--crate-version=${unit.package.version}`,
      ...args.rustdoc_args,
    ];
    const script = declareRustdoc(call, base, { name, test: false, outputDir: work, rust_args });
    const own = steps.get(unit) ?? [];
    const step = addCustomTarget(call, {
      name: `${args.name}-${name}`,
      description: `Documenting ${name}`,
      command: [...shellScript('sh "$1" --out-dir "$2" && touch -- "$2/$3/index.html"'), script, site, name],
      output: ['index.html'],
      outputDir: join(site, name),
      depends: [...below(unit), ...own],
      verbatim: true,
    });
    steps.set(unit, [...own, step]);
  }
  const index = addCustomTarget(call, {
    name: `${args.name}-index`,
    command: [
      ...shellScript('cp -f -- "$1" "$2"'),
      new FileObject(join(work, 'index.html'), true),
      join(site, 'index.html'),
    ],
    output: ['index.html'],
    outputDir: site,
    depends: [...steps.values()].flat(),
    build_by_default: args.build_by_default,
    verbatim: true,
  });
  addAliasTarget(call, args.name, [index]);
  return index;
}
