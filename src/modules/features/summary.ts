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

/** A name that `select()` left out. */
type SkippedName = SkippedTarget & { readonly subproject: string };

const RECORDS_VERSION = 1;
const TABLE_WIDTH = 100;

/** A row of the table, broken between its parts where it is too wide. */
function row(label: string, parts: readonly string[]): string[] {
  const lines: string[] = [];
  const start = `  ${label.padEnd(10)} :`;
  let line = start;
  for (const part of parts.length > 0 ? parts : ['none']) {
    if (line.length > start.length && line.length + 1 + part.length > TABLE_WIDTH) {
      lines.push(line);
      line = ' '.repeat(start.length);
    }
    line += ` ${part}`;
  }
  return [...lines, line];
}

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)];
}

/** The calls of a project are taken together, as a large one makes dozens with much the same targets. */
function tableRows(records: readonly DispatchRecord[], names: readonly SkippedName[]): string[] {
  const baselines = records.flatMap(({ baseline }) =>
    baseline ? [baseline.join(' ') || "the compiler's default"] : [],
  );
  const dispatched = records.flatMap((record) => record.dispatched);
  const skipped = new Map<string, string[]>();
  for (const { target, reason } of [...records.flatMap((record) => record.skipped), ...names])
    skipped.set(reason, [...(skipped.get(reason) ?? []), target]);
  return [
    ...row('Baseline', distinct(baselines).join('; ').match(/\S+/g) ?? []),
    ...row('Dispatched', distinct(dispatched)),
    ...[...skipped].flatMap(([reason, targets]) => row('Skipped', [...distinct(targets), `(${reason})`])),
  ];
}

/** Gathers what a configure run dispatches, for the table at its end and for the graph. */
export class DispatchSummary {
  private readonly calls = new Ledger<{ readonly record: DispatchRecord; readonly span: Span }>();
  private readonly names = new Ledger<SkippedName>();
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

  addSkippedName(call: Call, name: SkippedTarget): void {
    const { subproject } = call.project;
    this.names.add(call, `${subproject}:${name.target}`, { ...name, subproject });
  }

  /** A conflict with the user's arguments comes up in every call, but is worth saying once. */
  warnOnce(call: Call, message: string, notes: readonly string[] = []): void {
    if (!this.warnings.has(message)) call.warn(message, { notes });
    this.warnings.add(message);
  }

  private finish(project: ModuleContext): void {
    const records = this.calls.values().map(({ record }) => record);
    const skippedNames = this.names.values();
    project.publish('features', { version: RECORDS_VERSION, multiTargets: records, skippedNames });
    for (const name of distinct(records.map(({ subproject }) => subproject))) {
      const isOwn = ({ subproject }: { readonly subproject: string }): boolean => subproject === name;
      const rows = tableRows(records.filter(isOwn), skippedNames.filter(isOwn));
      for (const line of ['', name === '' ? 'CPU targets' : `CPU targets of ${name}`, ...rows])
        project.log.status(line);
    }
  }
}
