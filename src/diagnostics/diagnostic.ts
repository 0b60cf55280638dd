/** A stretch of a file. Lines count from 1 and columns from 0; the end is exclusive. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A hint, or a second place that has a part in the problem. */
export interface Note {
  readonly message: string;
  readonly span?: Span;
}

/** A problem in a project. It has no location when no file is to blame, as with a bad `-D`. */
export interface Diagnostic extends Partial<Span> {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly notes: readonly Note[];
  /** Marks a warning about something that will go away; it is printed as `DEPRECATION`. */
  readonly deprecation?: boolean;
}

export interface Blame {
  readonly span?: Span;
  /** The keyword or the position of the argument at fault. The call site turns it into a span. */
  readonly argument?: string | number;
  /** The string at fault. If the call has it as a literal, the call site points there. */
  readonly value?: string;
  readonly notes?: readonly (Note | string)[];
}

export function createDiagnostic(severity: Diagnostic['severity'], message: string, blame: Blame = {}): Diagnostic {
  const notes = (blame.notes ?? []).map((note) => (typeof note === 'string' ? { message: note } : note));
  return { severity, message, ...blame.span, notes };
}

const BUILD_ERROR = Symbol.for('kaon.BuildError');

/** A fault in the user's input. Built-ins throw it bare, and the call site adds the location. */
export class BuildError extends Error {
  constructor(
    message: string,
    public blame: Blame = {},
  ) {
    super(message);
  }

  /** @internal */
  get [BUILD_ERROR](): true {
    return true;
  }

  /**
   * An outside module may have its own copy of this class, and the errors of each copy are errors to the other.
   * @internal
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== BuildError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === 'object' && value !== null && BUILD_ERROR in value;
  }

  /**
   * Gives the error a location, unless it has one.
   * @internal
   */
  locate(span: Span): this {
    if (this.blame.span === undefined) this.blame = { ...this.blame, span };
    return this;
  }

  /** @internal */
  toDiagnostic(): Diagnostic {
    return createDiagnostic('error', this.message, this.blame);
  }
}

export function pointSpan(file: string, line: number, column = 0): Span {
  return { file, line, column, endLine: line, endColumn: column };
}

export function joinSpans(first: Span, last: Span): Span {
  return { file: first.file, line: first.line, column: first.column, endLine: last.endLine, endColumn: last.endColumn };
}
