import type { Diagnostic } from './diagnostic.js';
import { traced, type Tracer } from './tracer.js';

/** What a configure run tells as it goes. `subproject` is empty in the main project. */
export type LogEvent =
  /** `message` is the user's `message()`, `status` a progress line, and `detail` goes to the log file alone. */
  | { readonly kind: 'message' | 'status' | 'detail'; readonly text: string; readonly subproject: string }
  /** How far a download has come. The next event replaces it, and no log keeps it. */
  | { readonly kind: 'progress'; readonly text: string; readonly subproject: string }
  /** The answer to a check or a search: `Has header "x.h" : YES`. */
  | {
      readonly kind: 'result';
      readonly text: string;
      readonly success: boolean;
      readonly extra: string;
      readonly subproject: string;
    }
  | { readonly kind: 'diagnostic'; readonly diagnostic: Diagnostic; readonly subproject: string };

/** Collects the diagnostics of one run, and passes every event on to a listener. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  subproject = '';

  constructor(
    private readonly listener: (event: LogEvent) => void = () => {},
    readonly tracer?: Tracer,
  ) {}

  /** Does one part of a setup, under the name that a profile and the progress line give it. */
  phase<T>(name: string, work: () => T): T {
    return traced(this.tracer, { kind: 'phase', name }, work);
  }

  message(text: string): void {
    this.listener({ kind: 'message', text, subproject: this.subproject });
  }

  status(text: string): void {
    this.listener({ kind: 'status', text, subproject: this.subproject });
  }

  progress(text: string): void {
    this.listener({ kind: 'progress', text, subproject: this.subproject });
  }

  detail(text: string): void {
    this.listener({ kind: 'detail', text, subproject: this.subproject });
  }

  result(text: string, success: boolean, extra = ''): void {
    this.listener({ kind: 'result', text, success, extra, subproject: this.subproject });
  }

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
    this.listener({ kind: 'diagnostic', diagnostic, subproject: this.subproject });
  }
}
