import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Environment, Host, ProcessRequest, ProcessResult, RunningProcess } from '../../host/host.js';
import { onlyReads } from './read-only-commands.js';

const SHELL = '/bin/sh';
/** Node takes longer to start a process than a shell does, so one shell starts several. */
const BATCH_SIZE = 4;
const BOUNDARY = '\0kaon\0';
const RUN_EACH = `for command do ${SHELL} -c "$command"; printf '\\0kaon\\0'; done`;

/** The output of a `$(shell,…)`, which may still be running. */
export interface ShellOutput {
  readonly command: string;
  wait(): string;
}

interface Batch {
  readonly commands: string[];
  process?: RunningProcess;
  outputs?: readonly string[];
}

function isOpen({ process, outputs }: Batch): boolean {
  return !process && !outputs;
}

function asOneLine(output: string): string {
  return output.replace(/\n+$/, '').replaceAll('\n', ' ').replaceAll('\0', '');
}

/**
 * Runs the commands of `$(shell,…)`. Those that only read run side by side, and once each. Any other runs alone, after
 * all that came before it; so every command sees what it would see if they ran one at a time.
 */
export class Shell {
  private batches: Batch[] = [];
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
    const text = asOneLine(this.outputOf(this.host.run(this.request([command]))));
    return { command, wait: () => text };
  }

  /** Starts the commands that are waiting for their batch to fill. */
  startAll(): void {
    for (const batch of this.batches) this.start(batch);
  }

  /** Waits for all that has been asked for. */
  finish(): void {
    this.startAll();
    for (const batch of this.batches) this.outputsOf(batch);
    this.batches = [];
    this.started.clear();
  }

  private enqueue(command: string): ShellOutput {
    const last = this.batches.at(-1);
    const batch = last && isOpen(last) ? last : { commands: [] };
    if (batch !== last) this.batches.push(batch);
    const index = batch.commands.push(command) - 1;
    if (batch.commands.length === BATCH_SIZE) this.start(batch);
    return { command, wait: () => this.outputsOf(batch)[index] ?? '' };
  }

  private start(batch: Batch): void {
    if (isOpen(batch)) batch.process = this.host.start(this.requestFor(batch));
  }

  /** A batch that is needed before it has started skips the queue, so that parsing goes on beside the earlier ones. */
  private outputsOf(batch: Batch): readonly string[] {
    return (batch.outputs ??= this.outputOf(batch.process?.wait() ?? this.host.run(this.requestFor(batch)))
      .split(BOUNDARY)
      .map(asOneLine));
  }

  private requestFor({ commands }: Batch): ProcessRequest {
    return this.request(commands.length === 1 ? commands : [RUN_EACH, 'sh', ...commands]);
  }

  private request(words: readonly string[]): ProcessRequest {
    return { argv: [SHELL, '-c', ...words], ...this.setting };
  }

  private outputOf({ stdout, stderr, startError }: ProcessResult): string {
    if (startError !== undefined) throw new BuildError(`cannot start ${SHELL} for $(shell,…): ${startError}`);
    if (stderr !== '') this.onErrorOutput(stderr.trimEnd());
    return stdout;
  }
}
