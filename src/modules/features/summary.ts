import type { Call, ModuleContext, Span } from '../../interpreter/module-api.js';
import { Ledger } from './ledger.js';

export type SkippedTarget = { readonly target: string; readonly reason: string };

/** The outcome of one `multi_targets()` call, as the graph has it. */
export type DispatchRecord = {
  /** The header's absolute path. */
  readonly header: string;
  readonly subproject: string;
  /** The features that the baseline is named by; null when there is no baseline. */
  readonly baseline: readonly string[] | null;
  /** In the order in which they are tried. */
  readonly dispatched: readonly string[];
  readonly skipped: readonly SkippedTarget[];
};

const RECORDS_VERSION = 1;

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)];
}

/** The calls of a project are taken together, as a large one makes dozens with much the same targets. */
function tableRows(records: readonly DispatchRecord[]): string[] {
  const baselines = records.flatMap(({ baseline }) =>
    baseline ? [baseline.join(' ') || "the compiler's default"] : [],
  );
  const dispatched = records.flatMap((record) => record.dispatched);
  const skipped = new Map<string, string[]>();
  for (const { target, reason } of records.flatMap((record) => record.skipped))
    skipped.set(reason, [...(skipped.get(reason) ?? []), target]);
  return [
    `  Baseline   : ${distinct(baselines).join('; ') || 'none'}`,
    `  Dispatched : ${distinct(dispatched).join(' ') || 'none'}`,
    ...[...skipped].map(([reason, targets]) => `  Skipped    : ${distinct(targets).join(' ')} (${reason})`),
  ];
}

/** Gathers what a configure run dispatches, for the table at its end and for the graph. */
export class DispatchSummary {
  private readonly calls = new Ledger<{ readonly record: DispatchRecord; readonly span: Span }>();
  private readonly warnings = new Set<string>();
  private willFinish = false;

  declarationOf(header: string): Span | undefined {
    return this.calls.get(header)?.span;
  }

  add(call: Call, record: DispatchRecord): void {
    const { project, span } = call;
    this.calls.add(call, record.header, { record, span });
    if (!this.willFinish) project.onFinish(() => this.finish(project));
    this.willFinish = true;
  }

  /** A conflict with the user's arguments comes up in every call, but is worth saying once. */
  warnOnce(call: Call, message: string, notes: readonly string[] = []): void {
    if (!this.warnings.has(message)) call.warn(message, { notes });
    this.warnings.add(message);
  }

  private finish(project: ModuleContext): void {
    const records = this.calls.values().map(({ record }) => record);
    project.publish('features', { version: RECORDS_VERSION, multiTargets: records });
    for (const name of distinct(records.map(({ subproject }) => subproject))) {
      const rows = tableRows(records.filter(({ subproject }) => subproject === name));
      for (const line of ['', name === '' ? 'CPU targets' : `CPU targets of ${name}`, ...rows])
        project.log.status(line);
    }
  }
}
