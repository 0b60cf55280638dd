import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Environment, Host, ProcessResult, QueuedRequest } from '../../host/host.js';
import { onlyReads } from './read-only-commands.js';

const SHELL = '/bin/sh';

/** The output of a `$(shell,…)`, which may still be running. */
export interface ShellOutput {
  readonly command: string;
  wait(): string;
}

/**
 * Runs the commands of `$(shell,…)`. Those that only read run side by side, and once each. Any other runs alone, after
 * all that came before it; so every command sees what it would see if they ran one at a time.
 */
export class Shell {
  private readonly started = new Map<string, ShellOutput>();

  constructor(
    private readonly host: Host,
    private readonly setting: { readonly cwd: string; readonly env: Environment },
    private readonly onErrorOutput: (text: string) => void,
  ) {}

  run(command: string): ShellOutput {
    let output = this.started.get(command);
    if (output) return output;
    if (onlyReads(command)) {
      this.started.set(command, (output = this.enqueue(command)));
      return output;
    }
    this.finish();
    const text = this.outputOf(this.host.run(this.request(command)));
    return { command, wait: () => text };
  }

  /** Waits for all that has been asked for. */
  finish(): void {
    for (const output of this.started.values()) output.wait();
    this.started.clear();
  }

  private enqueue(command: string): ShellOutput {
    const process = this.host.start(this.request(command));
    let text: string | undefined;
    return { command, wait: () => (text ??= this.outputOf(process.wait())) };
  }

  private request(command: string): QueuedRequest {
    return { argv: [SHELL, '-c', command], ...this.setting };
  }

  private outputOf({ stdout, stderr, startError }: ProcessResult): string {
    if (startError !== undefined) throw new BuildError(`cannot start ${SHELL} for $(shell,…): ${startError}`);
    if (stderr !== '') this.onErrorOutput(stderr.trimEnd());
    return stdout.replaceAll('\0', '').replace(/\n+$/, '').replaceAll('\n', ' ');
  }
}
