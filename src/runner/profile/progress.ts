import { basename, relative } from 'node:path';
import type { Activity, Tracer } from '../../diagnostics/tracer.js';
import type { ProcessWatcher } from './watch-processes.js';

/** A setup that is over by then needs no progress line. */
const QUIET_MS = 1000;
const REDRAW_MS = 100;
/** Reading the clock costs as much as a statement does. */
const STATEMENTS_PER_LOOK = 256;

/** Keeps a line on the terminal that says where a long setup stands. */
export class Progress implements Tracer, ProcessWatcher {
  private readonly open: Activity[] = [];
  private readonly quietUntil: number;
  private nextDraw: number;
  private statements = 0;
  private files = 0;
  private processes = 0;

  constructor(
    private readonly sourceDir: string,
    private readonly show: (text: string) => void,
    private readonly clock: () => number,
  ) {
    this.quietUntil = this.nextDraw = clock() + QUIET_MS;
  }

  enter(activity: Activity): void {
    this.open.push(activity);
    if (activity.kind === 'file') this.files++;
    if (activity.kind === 'statement' && ++this.statements % STATEMENTS_PER_LOOK !== 0) return;
    // A phase may be long, and nothing draws again within it.
    if (this.clock() >= (activity.kind === 'phase' ? this.quietUntil : this.nextDraw)) this.draw();
  }

  leave(): void {
    this.open.pop();
  }

  started(): void {
    this.processes++;
  }

  /** Nothing can be drawn while setup is blocked, and a command of the project's own may take any time. */
  waiting([program = '']: readonly string[], isQueued: boolean): void {
    if (!isQueued || this.clock() >= this.quietUntil) this.draw(`, waiting for ${basename(program)}`);
  }

  resumed(): void {
    if (this.clock() >= this.quietUntil) this.draw();
    else this.show('');
  }

  private draw(more = ''): void {
    this.nextDraw = Math.max(this.clock() + REDRAW_MS, this.quietUntil);
    this.show(`[files: ${this.files}, processes: ${this.processes}] ${this.place()}${more}`);
  }

  private place(): string {
    const activity = this.open.at(-1);
    if (!activity || activity.kind === 'phase') return activity?.name ?? 'setup';
    if (activity.kind !== 'statement') return relative(this.sourceDir, activity.path);
    return `${relative(this.sourceDir, activity.span.file)}:${activity.span.line}`;
  }
}
