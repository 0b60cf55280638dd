import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { makeScratchFolder } from '../../host/files/scratch.js';
import { JobQueue } from '../job-queue.js';
import type { Output, RunContext } from '../output.js';
import { CaseRun, failed, type CaseSettings, type Verdict } from './case-run.js';
import { discoverCases, type TestCase } from './discover.js';
import { Requirements } from './requirements.js';
import { readCaseSpec } from './spec.js';
import { createWorkspace } from './workspace.js';

export interface CasesRequest extends CaseSettings {
  readonly folders: readonly string[];
  /** Run only the cases whose name it matches. */
  readonly only?: RegExp;
  readonly jobs: number;
  /** A case that skips for want of something fails. */
  readonly failOnSkip: boolean;
  /** Leave the folders of the cases that fail. */
  readonly keep: boolean;
}

interface PendingRun {
  readonly label: string;
  verdict(root: string, signal: AbortSignal): Verdict | Promise<Verdict>;
}

const SHOWN_LOG_LINES = 30;

/** A faulty case fails alone, and the others still run. */
function failureFrom(error: unknown): Verdict {
  if (!(error instanceof BuildError)) throw error;
  const { message, notes, file, line } = error.toDiagnostic();
  return failed([file === undefined ? message : `${file}:${line}: ${message}`, ...notes.map((note) => note.message)]);
}

function runsOf(context: RunContext, request: CasesRequest, needs: Requirements, testCase: TestCase): PendingRun[] {
  try {
    const spec = readCaseSpec(context.host, testCase.dir);
    return spec.variants.map((variant) => ({
      label: [testCase.name, ...[...variant.options].map(([name, value]) => `-D${name}=${value}`)].join(' '),
      verdict(root, signal) {
        const skip = needs.unmet(spec, variant);
        if (skip) return { kind: 'skipped', ...skip };
        const workspace = createWorkspace(context.host, root, testCase, request.anyWording);
        return new CaseRun(context, request, { testCase, spec, variant }, workspace, signal).verdict();
      },
    }));
  } catch (error) {
    const verdict = failureFrom(error);
    return [{ label: testCase.name, verdict: () => verdict }];
  }
}

async function verdictOf(run: PendingRun, request: CasesRequest, root: string, signal: AbortSignal): Promise<Verdict> {
  try {
    const verdict = await run.verdict(root, signal);
    const isForbidden = verdict.kind === 'skipped' && request.failOnSkip && !verdict.expected;
    return isForbidden ? failed([`it was skipped: ${verdict.reason}`]) : verdict;
  } catch (error) {
    return failureFrom(error);
  }
}

function report(output: Output, counter: string, label: string, verdict: Verdict): void {
  const { green, yellow, red, dim } = output.colors;
  if (verdict.kind === 'passed') return output.line(`${counter} ${green('PASS')} ${label}`);
  if (verdict.kind === 'skipped') return output.line(`${counter} ${yellow('SKIP')} ${label}: ${verdict.reason}`);
  output.line(`${counter} ${red('FAIL')} ${label}`);
  for (const problem of verdict.problems) output.line(`    ${problem}`);
  const log = verdict.log.trimEnd();
  for (const line of log ? log.split('\n').slice(-SHOWN_LOG_LINES) : []) output.line(`    ${dim('|')} ${line}`);
}

/** Runs test-case projects side by side, and gives the exit status. */
export async function runCases(context: RunContext, request: CasesRequest): Promise<number> {
  const { host, output } = context;
  const cases = discoverCases(host, request.folders).filter(({ name }) => request.only?.test(name) ?? true);
  if (cases.length === 0) throw new BuildError('no test case matches --only');
  const scratchDir = makeScratchFolder('kaon-cases-');
  const needs = new Requirements(context, scratchDir);
  const labels: Record<Verdict['kind'], string[]> = { passed: [], failed: [], skipped: [] };
  const queue = new JobQueue(request.jobs);
  try {
    const runs = cases.flatMap((testCase) => runsOf(context, request, needs, testCase));
    const total = String(runs.length);
    const active = new Set<PendingRun>();
    let finished = 0;
    const perform = async (run: PendingRun, root: string, signal: AbortSignal): Promise<void> => {
      output.progress(`running ${[...active.add(run)].map(({ label }) => label).join(', ')}`);
      const verdict = await verdictOf(run, request, root, signal);
      active.delete(run);
      if (signal.aborted) return;
      labels[verdict.kind].push(run.label);
      report(output, `${String(++finished).padStart(total.length)}/${total}`, run.label, verdict);
      if (request.keep && verdict.kind === 'failed') output.line(`    kept in ${root}`);
      else host.remove(root);
    };
    await queue.run(
      runs.map((run, index) => ({ run: (signal) => perform(run, join(scratchDir, `${index}`), signal) })),
    );
  } finally {
    if (!request.keep || labels.failed.length === 0) host.remove(scratchDir);
  }

  output.line();
  if (queue.interrupted) output.line('Interrupted.');
  for (const label of labels.failed) output.line(`${output.colors.red('FAIL')} ${label}`);
  output.line(`${labels.passed.length} passed, ${labels.failed.length} failed, ${labels.skipped.length} skipped`);
  return labels.failed.length > 0 || queue.interrupted ? 1 : 0;
}
