import { join } from 'node:path';
import fs from 'fs-extra';
import { expect } from 'vitest';
import type { ProcessRequest } from '../../../src/host/host.js';
import { configure, NodeHost, type ConfigureRequest } from '../../../src/index.js';
import { Sandbox } from '../../support/sandbox.js';

class CountingHost extends NodeHost {
  readonly started: string[] = [];

  override start(request: ProcessRequest) {
    // Some compilers are asked for their plan in every setup.
    if (!request.argv.includes('-###')) this.started.push(request.argv.join(' '));
    return super.start(request);
  }
}

type Settings = Partial<ConfigureRequest> & { env?: Record<string, string> };

/** A project that prints some expressions, and is set up again and again, each time in a new build folder. */
export class CachedProject extends Sandbox {
  readonly cacheDir = join(this.root, 'cache');
  private setups = 0;

  constructor(expressions: string[], files: Record<string, string> = {}, preamble = '') {
    const messages = expressions.map((expression) => `message(${expression})`);
    const head = "project('p', 'c')\ncc = meson.get_compiler('c')\nsrc = meson.current_source_dir()";
    super({ 'meson.build': [head, 'bld = meson.current_build_dir()', preamble, ...messages].join('\n'), ...files });
  }

  path(name: string) {
    return join(this.sourceDir, name);
  }

  remove(name: string) {
    fs.removeSync(this.path(name));
  }

  link(name: string, target: string) {
    this.remove(name);
    fs.ensureDirSync(join(this.path(name), '..'));
    fs.symlinkSync(target, this.path(name));
  }

  configure({ env, ...request }: Settings = {}) {
    const host = new CountingHost({ PATH: process.env['PATH'], XDG_CACHE_HOME: this.cacheDir, ...env });
    const messages: string[] = [];
    const { diagnostics } = configure({
      sourceDir: this.sourceDir,
      buildDir: join(this.root, `build ${this.setups++}`),
      host,
      onLog: (event) => event.kind === 'message' && messages.push(event.text),
      ...request,
    });
    const error = diagnostics.find(({ severity }) => severity === 'error')?.message;
    return { answers: messages.join(' '), started: host.started, error };
  }

  /** The answers must be these, and then again from the cache alone. */
  expectAnswers(answers: string, settings?: Settings) {
    expect(this.configure(settings)).toMatchObject({ answers, error: undefined });
    expect(this.configure(settings)).toEqual({ answers, error: undefined, started: [] });
  }

  /** Builds `lib<name>.so` or `.a` in a folder, with these functions. */
  library(file: string, ...functions: string[]) {
    const path = this.path(file);
    const source = join(this.root, 'library.c');
    fs.outputFileSync(source, functions.map((name) => `int ${name}(void) { return 0; }`).join('\n'));
    fs.ensureDirSync(join(path, '..'));
    fs.removeSync(path);
    if (file.endsWith('.so')) return this.must(['cc', '-shared', '-fPIC', source, '-o', path]);
    this.must(['cc', '-c', source, '-o', 'library.o']);
    return this.must(['ar', 'rc', path, 'library.o']);
  }
}
