import { join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Host } from '../../host/host.js';
import { wrapsIn } from '../../wrap/catalog.js';
import type { FetchPolicy } from '../../wrap/policy.js';
import type { Wrap } from '../../wrap/wrap-file.js';
import { parseBuildFile } from '../introspect/build-file.js';
import type { RunContext } from '../output.js';
import { wildcard } from '../test/wildcard.js';

export interface Selection {
  readonly sourcedir: string;
  /** Kinds of wrap. The default is all. */
  readonly types?: readonly string[];
  /** Wildcards for their names. With none, all are meant. */
  readonly patterns: readonly string[];
}

/** The folder of a project's subprojects, as its `project()` call names it. */
export function subprojectsFolder(host: Host, sourcedir: string): string {
  const root = resolve(host.cwd, sourcedir);
  if (!host.status(join(root, 'meson.build'))) {
    throw new BuildError(`'${root}' has no meson.build`, {
      notes: ["run this in a project's top folder, or give --sourcedir"],
    });
  }
  const [first] = parseBuildFile(host, join(root, 'meson.build')).ast.statements;
  const given = first?.kind === 'call' && first.keywords.find(({ key }) => key.name === 'subproject_dir')?.value;
  if (!given) return join(root, 'subprojects');
  if (given.kind === 'string' && !/^\/|\.\./.test(given.value)) return join(root, given.value);
  throw new BuildError("this command needs 'subproject_dir' to be a plain relative path", { span: given.span });
}

export function selectWraps(host: Host, { sourcedir, types, patterns }: Selection): Wrap[] {
  const wraps = wrapsIn(host, subprojectsFolder(host, sourcedir));
  const names = wraps.map(({ name }) => name);
  const unmatched = patterns.find((pattern) => !names.some((name) => wildcard(pattern).test(name)));
  if (unmatched !== undefined) {
    throw new BuildError(`no subproject matches '${unmatched}'`, { notes: didYouMean(unmatched, names) });
  }
  return wraps.filter(
    ({ name, kind, files }) =>
      (types?.includes(files.length > 1 ? 'redirect' : kind) ?? true) &&
      (patterns.length === 0 || patterns.some((pattern) => wildcard(pattern).test(name))),
  );
}

export function onlinePolicy({ output }: RunContext): FetchPolicy {
  return { mayDownload: true, status: (text) => output.line(text), progress: (text) => output.progress(text) };
}

/** Goes on past a failure, names all that failed at the end, and gives the exit status. */
export async function forEach<T extends { readonly name: string }>(
  { output }: RunContext,
  items: Iterable<T>,
  step: (item: T) => void | Promise<void>,
): Promise<number> {
  const failed: string[] = [];
  for (const item of items) {
    try {
      await step(item);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      output.diagnostic(error.toDiagnostic());
      failed.push(item.name);
    }
  }
  if (failed.length > 0) output.line(`Failed: ${failed.join(', ')}`);
  return failed.length > 0 ? 1 : 0;
}
