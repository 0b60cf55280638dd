import { basename, relative } from 'node:path';
import { BuildError, type Span } from '../../diagnostics/diagnostic.js';
import type { Activity } from '../../diagnostics/tracer.js';
import type { Host } from '../../host/host.js';
import type { Timing } from '../../host/processes/lanes.js';
import { joinWords } from '../../host/shell-words.js';
import { readText } from '../../host/text.js';
import type { Profile, TimedProcess } from './profiler.js';

/** Of what kaon puts in a trace. The format around it is Chrome's. */
const TRACE_VERSION = 1;
const MAIN_TRACK = 1;
const SLOWEST_LINES = 10;
const LONGEST_QUOTE = 70;

/** Each process goes on the first track that is free when it starts. */
function tracksOf(processes: readonly TimedProcess[]): TimedProcess[][] {
  const tracks: TimedProcess[][] = [];
  for (const job of processes.toSorted((a, b) => a.startMs - b.startMs)) {
    const free = tracks.find((track) => (track.at(-1)?.endMs ?? 0) <= job.startMs);
    if (free) free.push(job);
    else tracks.push([job]);
  }
  return tracks;
}

function trackName(tid: number, name: string): object {
  return { ph: 'M', pid: 1, tid, name: 'thread_name', args: { name } };
}

/** Puts a profile in the forms that people read. Paths are given from the source folder. */
export class ProfileReport {
  private readonly sources = new Map<string, readonly string[]>();

  constructor(
    private readonly profile: Profile,
    private readonly host: Host,
    private readonly sourceDir: string,
  ) {}

  /** In Chrome's trace event format. */
  trace(): string {
    const { profile } = this;
    // Of two slices that start together, the outer must come first, and it was left last.
    const activities = profile.activities.toReversed().sort((a, b) => a.startMs - b.startMs);
    const traceEvents = [
      { ph: 'M', pid: 1, name: 'process_name', args: { name: 'kaon' } },
      trackName(MAIN_TRACK, 'setup'),
      this.slice(MAIN_TRACK, profile, { cat: 'phase', name: 'setup' }),
      ...activities.map((each) => this.slice(MAIN_TRACK, each, this.describe(each.activity))),
      ...tracksOf(profile.processes).flatMap((track, index) => this.processTrack(track, index + 1)),
    ];
    return `${JSON.stringify({ traceEvents, displayTimeUnit: 'ms', otherData: { version: TRACE_VERSION } })}\n`;
  }

  slowestLines(): string[] {
    const { lines, startMs, endMs } = this.profile;
    const slowest = lines.slice(0, SLOWEST_LINES);
    const width = Math.max(0, ...slowest.map(({ span }) => this.place(span).length));
    const row = (time: string, runs: string, place: string, code: string): string =>
      `${time.padStart(10)} ${runs.padStart(8)}  ${place.padEnd(width)}  ${code}`.trimEnd();
    return [
      `The slowest lines, of ${Math.round(endMs - startMs)} ms in all:`,
      row('ms', 'runs', 'line', ''),
      ...slowest.map(({ span, ownMs, runs }) =>
        row(ownMs.toFixed(1), String(runs), this.place(span), this.quote(span)),
      ),
    ];
  }

  private processTrack(track: readonly TimedProcess[], number: number): object[] {
    const tid = MAIN_TRACK + number;
    const slices = track.map(({ argv, ...timing }) =>
      this.slice(tid, timing, { cat: 'process', name: basename(argv[0] ?? ''), args: { command: joinWords(argv) } }),
    );
    return [trackName(tid, 'processes'), ...slices];
  }

  /** Each end is rounded for itself, so that a slice stays inside the one around it. */
  private slice(tid: number, { startMs, endMs }: Timing, description: object): object {
    const microseconds = (ms: number): number => Math.max(0, Math.round((ms - this.profile.startMs) * 1000));
    const ts = microseconds(startMs);
    return { ph: 'X', pid: 1, tid, ts, dur: microseconds(endMs) - ts, ...description };
  }

  private describe(activity: Activity): object {
    const cat = activity.kind;
    if (activity.kind === 'phase') return { cat, name: activity.name };
    if (activity.kind === 'statement') {
      return { cat, name: this.place(activity.span), args: { code: this.quote(activity.span) } };
    }
    return { cat, name: (cat === 'parse' ? 'parse ' : '') + relative(this.sourceDir, activity.path) };
  }

  private place({ file, line }: Span): string {
    return `${relative(this.sourceDir, file)}:${line}`;
  }

  private quote({ file, line }: Span): string {
    if (!this.sources.has(file)) this.sources.set(file, this.linesOf(file));
    const code = (this.sources.get(file)?.[line - 1] ?? '').trim();
    const shown = code.length > LONGEST_QUOTE ? `${code.slice(0, LONGEST_QUOTE - 3)}...` : code;
    return shown.replace(/\p{Cc}/gu, ' ');
  }

  private linesOf(file: string): string[] {
    try {
      return (readText(this.host, file) ?? '').split('\n');
    } catch (error) {
      // A command that setup ran may have spoilt the file since it was read.
      if (error instanceof BuildError) return [];
      throw error;
    }
  }
}
