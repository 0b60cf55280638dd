import picocolors from 'picocolors';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import type { Host } from '../host/host.js';
import { StandardStream } from '../host/system.js';
import { readText } from '../host/text.js';
import type { Output } from '../runner/output.js';

const ERASE_LINE = '\r\x1b[K';

/** The real standard output and error. */
export class Terminal implements Output {
  readonly colors: Output['colors'];
  readonly isInteractive: boolean;
  private readonly stdout = new StandardStream(1);
  private readonly stderr = new StandardStream(2);
  private showsProgress = false;
  private midLine = false;

  constructor(private readonly host: Host) {
    this.isInteractive = this.stdout.isTerminal && host.env['TERM'] !== 'dumb';
    this.colors = picocolors.createColors(this.isInteractive && !host.env['NO_COLOR']);
  }

  write(text: string): void {
    if (text === '') return;
    this.progress('');
    this.stdout.write(text);
    this.midLine = !text.endsWith('\n');
  }

  line(text = ''): void {
    this.write(`${text}\n`);
  }

  errorLine(text: string): void {
    this.progress('');
    this.stderr.write(`${text}\n`);
  }

  /** As in Meson, it goes to standard output, in order with the rest of the log. */
  diagnostic(diagnostic: Diagnostic): void {
    const readSource = (file: string): string | undefined => {
      try {
        return readText(this.host, file);
      } catch {
        // That the file cannot be read may be the very error that is being shown.
        return undefined;
      }
    };
    this.line(renderDiagnostic(diagnostic, { cwd: this.host.cwd, readSource, color: this.colors.isColorSupported }));
  }

  progress(text: string): void {
    if (!this.isInteractive || this.midLine || (text === '' && !this.showsProgress)) return;
    this.stdout.write(ERASE_LINE + text.replace(/\s/g, ' ').slice(0, this.stdout.columns - 1));
    this.showsProgress = text !== '';
  }
}
