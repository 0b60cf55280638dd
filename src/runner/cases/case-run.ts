import { runCaptured, type CaptureResult } from '../../host/processes/async-process.js';
import type { Environment } from '../../host/host.js';
import { loadBuildFolder } from '../../setup/build-folder.js';
import { findNinja } from '../../host/ninja-program.js';
import type { RunContext } from '../output.js';
import { checkPlace } from './any-wording.js';
import type { Stage, TestCase } from './discover.js';
import { checkOutput } from './expected-output.js';
import { checkInstalledFiles } from './installed-files.js';
import type { Skip } from './requirements.js';
import type { CaseSpec, Variant } from './spec.js';
import type { Workspace } from './workspace.js';

export type Verdict =
  | { readonly kind: 'passed' }
  | ({ readonly kind: 'skipped' } & Skip)
  | { readonly kind: 'failed'; readonly problems: readonly string[]; readonly log: string };

export interface CaseSettings {
  /** Hold errors and warnings only to their place, for cases that expect Meson's words. */
  readonly anyWording: boolean;
  /** The seconds that one step may take. */
  readonly timeout: number;
}

const PASSED: Verdict = { kind: 'passed' };
const DEFAULT_OPTIONS = [
  ['prefix', '/usr'],
  ['libdir', 'lib'],
] as const;

export function failed(problems: readonly string[], log = ''): Verdict {
  return { kind: 'failed', problems, log };
}

/** Takes one variant of a case through setup, build, test and install. A step gives a verdict when it ends the run. */
export class CaseRun {
  private readonly env: Environment;

  constructor(
    private readonly context: RunContext,
    private readonly settings: CaseSettings,
    private readonly subject: { readonly testCase: TestCase; readonly spec: CaseSpec; readonly variant: Variant },
    private readonly workspace: Workspace,
    private readonly signal: AbortSignal,
  ) {
    const { env } = context.host;
    const expand = (value: string): string =>
      value.replace(/@ROOT@|@PATH@/g, (name) => (name === '@ROOT@' ? workspace.sourceDir : (env['PATH'] ?? '')));
    const own = Object.fromEntries([...subject.spec.env].map(([name, value]) => [name, expand(value)]));
    this.env = { ...env, MESON_RUNNING_IN_PROJECT_TESTS: '1', ...own };
  }

  async verdict(): Promise<Verdict> {
    return (await this.setUp()) ?? (await this.buildAndTest()) ?? PASSED;
  }

  private async setUp(): Promise<Verdict | undefined> {
    const { spec, variant, testCase } = this.subject;
    const { buildDir, sourceDir, machineFileArgs } = this.workspace;
    const options = new Map([
      ...DEFAULT_OPTIONS.filter(([name]) => !spec.unsetOptions.includes(name)),
      ...variant.options,
    ]);
    const defines = [...options].map(([name, value]) => `-D${name}=${value}`);
    const result = await this.kaon(['setup', ...defines, ...machineFileArgs, buildDir, sourceDir]);

    const skip = result.status === 0 ? null : /(?:ERROR|Message): .*MESON_SKIP_TEST\W*(.*)/.exec(result.stdout);
    if (skip) return { kind: 'skipped', reason: skip[1] ?? '', expected: variant.expectsSkip };
    if (variant.expectsSkip) return failed(['it was expected to skip itself, but did not'], result.stdout);
    const verdict = this.judge('setup', result);
    if (verdict?.kind === 'failed') return verdict;
    const problems = this.checkSetupOutput(result.stdout.split('\n'));
    if (problems.length > 0) return failed(problems, result.stdout);
    return testCase.mustWarn ? PASSED : verdict;
  }

  private checkSetupOutput(lines: readonly string[]): string[] {
    const { spec, testCase } = this.subject;
    if (testCase.mustWarn && !lines.some((line) => /\b(WARNING|DEPRECATION): /.test(line))) {
      return ['setup was expected to warn, but did not'];
    }
    if (!this.settings.anyWording) return checkOutput(spec.stdout, lines);
    const messages = spec.stdout.filter(({ line }) => line.startsWith('Message: '));
    const others = spec.stdout.filter((item) => !messages.includes(item));
    const misplaced = others.flatMap((item) => checkPlace(this.context.host, this.workspace.root, item, lines));
    return [...checkOutput(messages, lines), ...misplaced];
  }

  private async buildAndTest(): Promise<Verdict | undefined> {
    const { host } = this.context;
    const { buildDir, installDir } = this.workspace;
    const { spec, testCase } = this.subject;
    const goals = ['all', 'meson-test-prereq', 'meson-benchmark-prereq'];
    const built = this.judge('build', await this.run([findNinja(host), '-C', buildDir, ...goals]));
    if (built) return built;

    // Starting kaon is a large part of a small case, so steps with nothing to do are left out.
    const graph = loadBuildFolder(host, buildDir);
    for (const benchmark of [false, true]) {
      if (!graph.tests.some((test) => test.benchmark === benchmark)) continue;
      const flags = ['--no-rebuild', '--print-errorlogs', ...(benchmark ? ['--benchmark'] : [])];
      const tested = this.judge('test', await this.kaon(['test', '-C', buildDir, ...flags]));
      if (tested) return tested;
    }
    if (testCase.mustFailAt === 'test') return failed(['a test was expected to fail, but there is none']);

    let log = '';
    if (graph.install.length > 0 || graph.scripts.some((script) => script.stage === 'install')) {
      const result = await this.kaon(['install', '-C', buildDir, '--no-rebuild'], { DESTDIR: installDir });
      const installed = this.judge('install', result);
      if (installed) return installed;
      log = result.stdout;
    }
    const problems = checkInstalledFiles(host, installDir, spec.installed);
    return problems.length > 0 ? failed(problems, log) : undefined;
  }

  private judge(stage: Stage, { status, stopped, startError, stdout }: CaptureResult): Verdict | undefined {
    if (stopped === 'timeout') return failed([`${stage} took more than ${this.settings.timeout} seconds`], stdout);
    if (startError) return failed([`${stage} could not start: ${startError}`]);
    if (this.subject.testCase.mustFailAt !== stage)
      return status === 0 ? undefined : failed([`${stage} failed`], stdout);
    if (status === 0) return failed([`${stage} was expected to fail, but succeeded`], stdout);
    // Ninja passes on the status of the step that failed. From kaon, any but 1 is a crash.
    const isOrderly = stage === 'build' ? status > 0 : status === 1;
    return isOrderly ? PASSED : failed([`${stage} crashed, with status ${status}`], stdout);
  }

  private kaon(args: readonly string[], env?: Environment): Promise<CaptureResult> {
    return this.run([...this.context.selfCommand, ...args], env);
  }

  private run(argv: readonly string[], env?: Environment): Promise<CaptureResult> {
    const { signal, settings, workspace } = this;
    const timeoutMs = settings.timeout > 0 ? settings.timeout * 1000 : undefined;
    return runCaptured({
      argv,
      cwd: workspace.root,
      env: { ...this.env, ...env },
      mergeOutput: true,
      timeoutMs,
      signal,
    });
  }
}
