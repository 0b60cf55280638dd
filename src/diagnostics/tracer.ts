import type { Span } from './diagnostic.js';

/** Something that a setup spends time on. */
export type Activity =
  | { readonly kind: 'phase'; readonly name: string }
  | { readonly kind: 'parse' | 'file'; readonly path: string }
  | { readonly kind: 'statement'; readonly span: Span };

/** Follows a setup from activity to activity. They nest: `leave` ends the one that was entered last. */
export interface Tracer {
  enter(activity: Activity): void;
  leave(): void;
}

export function traced<T>(tracer: Tracer | undefined, activity: Activity, work: () => T): T {
  if (!tracer) return work();
  tracer.enter(activity);
  try {
    return work();
  } finally {
    tracer.leave();
  }
}
