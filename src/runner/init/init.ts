import { basename, join, resolve } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { runAttached } from '../../host/processes/attached-process.js';
import type { Host } from '../../host/host.js';
import { PRIVATE_DIR } from '../../host/paths.js';
import { quoteWord } from '../../host/shell-words.js';
import { languageOfSource } from '../../toolchain/languages.js';
import { runNinja, toExitStatus } from '../ninja.js';
import type { RunContext } from '../output.js';
import { projectFiles, type ProjectSketch } from './templates.js';

export interface InitRequest extends Pick<ProjectSketch, 'version' | 'type' | 'dependencies' | 'sources'> {
  readonly dir: string;
  /** The default is the folder's name. */
  readonly name?: string;
  /** The default is the project's name. */
  readonly executable?: string;
  /** The default is that of the sources, or C. */
  readonly language?: string;
  readonly build: boolean;
  readonly builddir: string;
  /** Replace files that are there. */
  readonly force: boolean;
}

function isSource(name: string): boolean {
  return ['c', 'cpp'].includes(languageOfSource(name) ?? '');
}

function sourcesOf(host: Host, dir: string, { sources, language }: InitRequest): readonly string[] {
  for (const source of sources) {
    if (host.status(resolve(dir, source))?.kind !== 'file') throw new BuildError(`the file '${source}' does not exist`);
  }
  if (sources.length > 0) return sources;
  const found = host.list(dir).filter((name) => isSource(name) && host.status(join(dir, name))?.kind === 'file');
  return found.filter((name) => language === undefined || languageOfSource(name) === language);
}

function languageOf(sources: readonly string[], chosen: string | undefined): ProjectSketch['language'] {
  const languages = new Set([chosen ?? [], sources.filter(isSource).map((source) => languageOfSource(source))].flat());
  const [language = 'c'] = languages;
  if (language !== 'c' && language !== 'cpp') {
    throw new BuildError(`kaon has no template for the language '${language}'`, { notes: ["it has 'c' and 'cpp'"] });
  }
  if (languages.size <= 1) return language;
  throw new BuildError('the sources are not all in one language', {
    notes: ['choose one with --language, and add the other to meson.build afterwards'],
  });
}

async function build(
  { host, selfCommand }: RunContext,
  dir: string,
  { builddir, force }: InitRequest,
): Promise<number> {
  const buildDir = resolve(dir, builddir);
  const wipe = force && host.status(join(buildDir, PRIVATE_DIR)) ? ['--wipe'] : [];
  const { status } = await runAttached({
    argv: [...selfCommand, 'setup', ...wipe, buildDir, dir],
    cwd: dir,
    env: host.env,
  });
  return status === 0 ? runNinja(host, buildDir, []) : toExitStatus(status);
}

/** Writes a `meson.build` for the sources in a folder, or a sample project where there are none. */
export async function init(context: RunContext, request: InitRequest): Promise<number> {
  const { host, output } = context;
  const dir = resolve(host.cwd, request.dir);
  const name = request.name ?? basename(dir);
  const targetName = request.executable ?? name;
  if (targetName.trim() === '' || /[/\\]/.test(targetName)) {
    throw new BuildError(`'${targetName}' cannot be the name of a target`, {
      notes: ['give another with --executable'],
    });
  }
  const sources = sourcesOf(host, dir, request);
  const files = projectFiles({
    ...request,
    name,
    targetName,
    sources,
    language: languageOf(sources, request.language),
  });

  const present = Object.keys(files).find((file) => host.status(join(dir, file)));
  if (present && !request.force)
    throw new BuildError(`'${present}' already exists`, { notes: ['--force replaces it'] });
  for (const [file, text] of Object.entries(files)) {
    host.writeFile(join(dir, file), text);
    output.line(`Wrote ${join(request.dir, file)}`);
  }
  if (request.build) return build(context, dir, request);
  const folder = quoteWord(request.builddir);
  output.line(`\nTo build it, run these in its folder:\n  kaon setup ${folder}\n  kaon compile -C ${folder}`);
  return 0;
}
