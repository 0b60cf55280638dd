import { join } from 'node:path';
import picocolors from 'picocolors';
import { renderDiagnostic, type RenderOptions } from '../diagnostics/render.js';
import type { LogEvent } from '../diagnostics/reporter.js';
import type { Host } from '../host/host.js';

export const LOG_FILE = 'meson-logs/meson-log.txt';
const SHORT_LOG_FILE = 'meson-logs/meson-setup.txt';

function textOf(event: LogEvent, options: RenderOptions): string {
  if (event.kind === 'diagnostic') return renderDiagnostic(event.diagnostic, options);
  if (event.kind !== 'message' && event.kind !== 'result') return event.text;
  const { bold, green, red } = picocolors.createColors(options.color ?? false);
  if (event.kind !== 'result') return `${bold('Message:')} ${event.text}`;
  return `${event.text}: ${bold(event.success ? green('YES') : red('NO'))}${event.extra && ` ${event.extra}`}`;
}

/** An event as the user reads it, with no final line end. Each line of a subproject begins with its name. */
export function renderLogEvent(event: LogEvent, options: RenderOptions): string {
  const text = textOf(event, options);
  return event.subproject === '' ? text : text.replace(/^(?=.)/gm, () => `${event.subproject}| `);
}

/** Writes the log with every check's command and output, and the log of what the terminal showed. */
export function writeLogs(host: Host, buildDir: string, events: readonly LogEvent[]): void {
  const lines = events.map((event) => `${renderLogEvent(event, { cwd: host.cwd })}\n`);
  host.writeFile(join(buildDir, LOG_FILE), lines.join(''));
  host.writeFile(join(buildDir, SHORT_LOG_FILE), lines.filter((_, at) => events[at]?.kind !== 'detail').join(''));
}
