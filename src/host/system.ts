import { fstatSync, realpathSync, statSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { nodeCommand } from './own-package.js';

/** Asking `node:tty` loads Node's streams and sockets, which a run into a pipe, a file or nothing can do without. */
function mayBeTerminal(descriptor: number): boolean {
  const status = fstatSync(descriptor);
  return status.isCharacterDevice() && status.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

/** Standard output or standard error. */
export class StandardStream {
  readonly isTerminal: boolean;
  private closed = false;

  constructor(private readonly descriptor: 1 | 2) {
    this.isTerminal = mayBeTerminal(descriptor) && isatty(descriptor);
  }

  get columns(): number {
    const stream = this.isTerminal ? (this.descriptor === 1 ? process.stdout : process.stderr) : undefined;
    return stream?.columns || 80;
  }

  /** Blocks until all is written, so text keeps its order with that of children. A closed pipe swallows it. */
  write(text: string): void {
    let rest = Buffer.from(text);
    while (rest.length > 0 && !this.closed) {
      try {
        rest = rest.subarray(writeSync(this.descriptor, rest));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EAGAIN') pause(2);
        else this.closed = true;
      }
    }
  }
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function scriptPath(): string {
  return realpathSync(process.argv[1] ?? '.');
}

/** The words after the command's name. */
export function commandLine(): string[] {
  return process.argv.slice(2);
}

/** The command that started this process, in a form that works from any folder. */
export function selfCommand(): string[] {
  return [...nodeCommand(), scriptPath()];
}

export function setExitStatus(status: number): void {
  process.exitCode = status;
}

/** For a command that leaves nothing running. Node would first wait for code that V8 is still optimising. */
export function exitAtOnce(status: number): never {
  process.exit(status);
}

/** Milliseconds since 1970, from a clock that never steps back. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

/** Ends the process without the milliseconds that Node takes to tidy up. */
export function exitNow(status: number): never {
  process.exit(status);
}
