import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { expect, onTestFinished } from 'vitest';

export const REPOSITORY = resolve(import.meta.dirname, '../..');
export const CLI = join(REPOSITORY, 'dist/cli.cjs');

type Files = Record<string, string | Uint8Array>;
type RunOptions = { env?: Record<string, string | undefined>; cwd?: string; input?: string };

/** A temporary folder with a project in `src/`, built in `build/`. It goes when the test ends. */
export class Sandbox {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'kaon-test-')));
  readonly sourceDir = join(this.root, 'src');
  readonly buildDir = join(this.root, 'build');

  constructor(files: Files = {}) {
    // A process that has just been killed may still make a file.
    onTestFinished(() => fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 }));
    this.write(files);
  }

  /** Writes into the source folder. A file that starts with `#!` is made executable. */
  write(files: Files) {
    for (const [name, data] of Object.entries(files)) {
      const mode = typeof data === 'string' && data.startsWith('#!') ? 0o755 : 0o644;
      fs.outputFileSync(join(this.sourceDir, name), data, { mode });
    }
  }

  /** Reads a file, named from the root: `build/config.h`. */
  read(path: string) {
    return fs.readFileSync(resolve(this.root, path), 'utf8');
  }

  run(argv: string[], { env, cwd = '.', input = '' }: RunOptions = {}) {
    const [program, ...args] = argv;
    const options = { cwd: resolve(this.root, cwd), env: { NO_COLOR: '1', ...env }, input, reject: false };
    const { exitCode, stdout, stderr } = execaSync(program!, args, options);
    return { status: exitCode, stdout, stderr, output: `${stdout}\n${stderr}` };
  }

  /** Runs a command that must succeed, and gives its standard output. */
  must(argv: string[], options?: RunOptions) {
    const result = this.run(argv, options);
    expect(result.status, result.output).toBe(0);
    return result.stdout;
  }

  kaon(args: string[], options?: RunOptions) {
    return this.run([process.execPath, CLI, ...args], options);
  }

  setup(args: string[] = [], options?: RunOptions) {
    return this.must([process.execPath, CLI, 'setup', 'build', 'src', ...args], options);
  }

  ninja(...args: string[]) {
    return this.must([process.execPath, CLI, 'compile', '-C', 'build', `--ninja-args=${args.join(',')}`]);
  }
}
