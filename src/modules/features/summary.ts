import type { Call, ModuleContext, Span } from '../../interpreter/module-api.js';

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
  private readonly records: DispatchRecord[] = [];
  private readonly warnings = new Set<string>();
  private readonly declarations = new Map<string, Span>();

  declarationOf(header: string): Span | undefined {
    return this.declarations.get(header);
  }

  add({ project, span }: Call, record: DispatchRecord): void {
    this.declarations.set(record.header, span);
    if (this.records.push(record) === 1) project.onFinish(() => this.finish(project));
  }

  /** A conflict with the user's arguments comes up in every call, but is worth saying once. */
  warnOnce(call: Call, message: string, notes: readonly string[] = []): void {
    if (!this.warnings.has(message)) call.warn(message, { notes });
    this.warnings.add(message);
  }

  private finish(project: ModuleContext): void {
    project.publish('features', { version: RECORDS_VERSION, multiTargets: this.records });
    for (const name of distinct(this.records.map(({ subproject }) => subproject))) {
      const rows = tableRows(this.records.filter(({ subproject }) => subproject === name));
      for (const line of ['', name === '' ? 'CPU targets' : `CPU targets of ${name}`, ...rows])
        project.log.status(line);
    }
  }
}
