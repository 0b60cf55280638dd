import { randomUUID } from 'node:crypto';
import { dirname, join, relative } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { RunContext } from '../output.js';
import { describeProgram } from './ast.js';
import { parseBuildFile } from './build-file.js';
import { readSection } from './build-folder.js';
import { scanDependencies } from './scan-dependencies.js';

/** What can be told of a project that has no build folder. */
export const SOURCE_TOPICS = [
  'ast',
  'buildoptions',
  'dependencies',
  'scan_dependencies',
  'projectinfo',
  'targets',
] as const;

export type SourceTopic = (typeof SOURCE_TOPICS)[number];

/** Answers for a top-level build file. What parsing cannot tell comes from a setup in a temporary folder. */
export class SourceIntrospection {
  private readonly sourceDir: string;
  private scratch: string | undefined;

  constructor(
    private readonly context: RunContext,
    private readonly buildFile: string,
    private readonly backend: string | undefined,
  ) {
    this.sourceDir = context.host.realPath(dirname(buildFile));
  }

  answer(topic: SourceTopic): unknown {
    const { host } = this.context;
    if (topic === 'scan_dependencies' || topic === 'dependencies') return scanDependencies(host, this.sourceDir);
    if (topic === 'ast') {
      const { ast } = parseBuildFile(host, this.buildFile);
      return describeProgram(ast.statements, ast.span);
    }
    const buildDir = this.setUp();
    if (topic === 'buildoptions') return readSection(host, buildDir, topic);
    if (topic === 'targets') {
      const text = JSON.stringify(readSection(host, buildDir, topic));
      const folder = JSON.stringify(buildDir).slice(1, -1);
      return JSON.parse(text.replaceAll(`${folder}/`, '').replaceAll(folder, '.'));
    }
    const files = (readSection(host, buildDir, 'buildsystem_files') as string[])
      .filter((path) => /\/meson(\.build|\.options|_options\.txt)$/.test(path))
      .map((path) => relative(this.sourceDir, path));
    return { ...(readSection(host, buildDir, topic) as object), buildsystem_files: files };
  }

  private setUp(): string {
    if (this.scratch !== undefined) return this.scratch;
    const { host, selfCommand } = this.context;
    this.scratch = join(host.realPath(host.env['TMPDIR'] || '/tmp'), `kaon-${randomUUID()}`);
    const backend = this.backend === undefined ? [] : [`--backend=${this.backend}`];
    const { status, stdout, stderr } = host.run({
      argv: [...selfCommand, 'setup', ...backend, this.scratch, this.sourceDir],
    });
    if (status === 0) return this.scratch;
    const reason = `${stdout}\n${stderr}`.split('\n').filter((line) => line.includes('ERROR: '));
    throw new BuildError('with no build folder, the project must set up with its default options', { notes: reason });
  }

  cleanUp(): void {
    if (this.scratch !== undefined) this.context.host.remove(this.scratch);
  }
}
