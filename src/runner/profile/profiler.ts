import type { Span } from '../../diagnostics/diagnostic.js';
import type { Activity, Tracer } from '../../diagnostics/tracer.js';
import type { Timing } from '../../host/processes/lanes.js';
import type { ProcessWatcher } from './watch-processes.js';

/** A quicker run of a statement counts toward its line, but is not kept, so a long loop does not swell the trace. */
const SHORTEST_KEPT_MS = 0.5;

export interface TimedActivity extends Timing {
  readonly activity: Activity;
}

export interface TimedProcess extends Timing {
  readonly argv: readonly string[];
}

/** The time of the statements that start on one line, without that of the statements and files inside them. */
export interface LineCost {
  readonly span: Span;
  ownMs: number;
  runs: number;
}

export interface Profile extends Timing {
  readonly activities: readonly TimedActivity[];
  readonly processes: readonly TimedProcess[];
  /** The slowest first. */
  readonly lines: readonly LineCost[];
}

/** Records where the time of a setup goes. */
export class Profiler implements Tracer, ProcessWatcher {
  private readonly open: { readonly activity: Activity; readonly startMs: number; innerMs: number }[] = [];
  private readonly activities: TimedActivity[] = [];
  private readonly processes: { readonly argv: readonly string[]; readonly timing: () => Timing | undefined }[] = [];
  private readonly costs = new Map<Span, LineCost>();
  private readonly startMs: number;

  constructor(private readonly clock: () => number) {
    this.startMs = clock();
  }

  enter(activity: Activity): void {
    this.open.push({ activity, startMs: this.clock(), innerMs: 0 });
  }

  leave(): void {
    const entry = this.open.pop();
    if (!entry) return;
    const { activity, startMs, innerMs } = entry;
    const endMs = this.clock();
    const outer = this.open.at(-1);
    if (outer) outer.innerMs += endMs - startMs;
    if (activity.kind === 'statement') this.charge(activity.span, endMs - startMs - innerMs);
    if (activity.kind !== 'statement' || endMs - startMs >= SHORTEST_KEPT_MS) {
      this.activities.push({ activity, startMs, endMs });
    }
  }

  started(argv: readonly string[], timing: () => Timing | undefined): void {
    this.processes.push({ argv, timing });
  }

  finish(): Profile {
    const { startMs, activities } = this;
    const processes = this.processes.flatMap(({ argv, timing }) => {
      const times = timing();
      return times ? [{ argv, ...times }] : [];
    });
    return { startMs, endMs: this.clock(), activities, processes, lines: this.lines() };
  }

  private charge(span: Span, ownMs: number): void {
    let cost = this.costs.get(span);
    if (!cost) this.costs.set(span, (cost = { span, ownMs: 0, runs: 0 }));
    cost.ownMs += ownMs;
    cost.runs++;
  }

  /** A file that is read twice, as for both machines of a cross build, has two statements on each line. */
  private lines(): LineCost[] {
    const lines = new Map<string, LineCost>();
    for (const { span, ownMs, runs } of this.costs.values()) {
      const key = `${span.file}:${span.line}`;
      const earlier = lines.get(key);
      lines.set(key, { span, ownMs: ownMs + (earlier?.ownMs ?? 0), runs: runs + (earlier?.runs ?? 0) });
    }
    return [...lines.values()].sort((a, b) => b.ownMs - a.ownMs);
  }
}
