import { relative } from 'node:path';
import { BuildError, pointSpan, type Blame } from '../diagnostics/diagnostic.js';
import type { BuildTarget } from '../graph/build-target.js';
import { isBuildTarget, type Graph, type Target } from '../graph/graph.js';
import { isMesonsOwnName } from '../graph/reserved-names.js';
import { hasByteOrderMark } from '../host/text.js';
import { LANGUAGES } from '../toolchain/languages.js';
import type { Build } from './build.js';

/** Other files that a setup reads, such as templates, may start with a byte-order mark in Meson too. */
const PARSED_FILE = /(\/(meson\.build|meson\.options|meson_options\.txt)|\.wrap)$/;

export function notPortable(what: string, blame: Blame): BuildError {
  return new BuildError(`${what} works in kaon but not in Meson`, {
    ...blame,
    notes: ['this build folder was set up with --portable'],
  });
}

function checkEncodings({ host, userSettings }: Build, { buildFiles }: Graph): void {
  const { nativeFiles, crossFiles } = userSettings;
  for (const path of [...nativeFiles, ...crossFiles, ...buildFiles.filter((file) => PARSED_FILE.test(file))]) {
    const bytes = host.readFile(path);
    if (bytes && hasByteOrderMark(bytes)) throw notPortable('a byte-order mark', { span: pointSpan(path, 1) });
  }
}

/** Meson names an object after its source's path, with underscores for slashes. */
function checkObjectNames({ sources, sourceDir, languages, unitySize, span }: BuildTarget): void {
  if (unitySize > 0) return;
  const suffixes = languages.flatMap((language) => LANGUAGES[language].suffixes);
  const byName = new Map<string, string>();
  for (const source of sources) {
    if (source.kind !== 'file' || !suffixes.some((suffix) => source.path.endsWith(`.${suffix}`))) continue;
    const path = relative(sourceDir, source.path);
    const name = path.replaceAll('/', '_');
    const other = byName.get(name) ?? path;
    if (other !== path) throw notPortable(`'${other}' beside '${path}' in one target`, { span });
    byName.set(name, path);
  }
}

function checkTarget(target: Target): void {
  const { name, span } = target;
  if (isMesonsOwnName(name)) throw notPortable(`a target named '${name}'`, { span });
  if (isBuildTarget(target)) checkObjectNames(target);
}

/** Refuses what Meson would, where no single call is to blame. */
export function assertPortable(build: Build, graph: Graph): void {
  checkEncodings(build, graph);
  graph.targets.forEach(checkTarget);
}
