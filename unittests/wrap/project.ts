import { createHash } from 'node:crypto';
import { execa } from 'execa';
import fs from 'fs-extra';
import { expect } from 'vitest';
import { CLI, Sandbox } from '../support/sandbox.js';

export const sha256 = (data: string | Uint8Array) => createHash('sha256').update(data).digest('hex');
export const library = (message: string) => `project('lib')\nmessage('${message}')\n`;
export const diff = (from: string, to: string) =>
  `--- a/meson.build\n+++ b/meson.build\n@@ -1,2 +1,2 @@\n project('lib')\n-message('${from}')\n+message('${to}')\n`;

/** A project with the subproject `lib`. It runs kaon without blocking, so that the test's servers can answer. */
export class WrapProject extends Sandbox {
  constructor() {
    super({ 'meson.build': "project('p')\nsubproject('lib')" });
  }

  path(name: string) {
    return `${this.sourceDir}/subprojects/${name}`;
  }

  /** Packs files into the folder `top` of a tar.gz. */
  archive(files: Record<string, string>, top = 'lib') {
    const cwd = fs.mkdtempSync(`${this.root}/archive-`);
    for (const [name, text] of Object.entries(files)) fs.outputFileSync(`${cwd}/${top}/${name}`, text);
    this.must(['tar', '-czf', 'a.tgz', top], { cwd });
    return fs.readFileSync(`${cwd}/a.tgz`);
  }

  wrap(url: string, archive: Uint8Array, more = '') {
    const fields = `source_url = ${url}\nsource_filename = lib.tgz\nsource_hash = ${sha256(archive)}`;
    this.write({ 'subprojects/lib.wrap': `[wrap-file]\n${fields}\n${more}` });
  }

  start(args: string[], env: Record<string, string> = {}) {
    const options = { env: { PATH: process.env['PATH'], HOME: this.root, ...env }, extendEnv: false };
    return execa(process.execPath, [CLI, ...args], { ...options, cwd: this.sourceDir, all: true, reject: false });
  }

  /** Gives the output of a command that must end with this status. */
  async ends(status: number, args: string | string[], env?: Record<string, string>) {
    const { exitCode, all } = await this.start(typeof args === 'string' ? args.split(' ') : args, env);
    expect(exitCode, all).toBe(status);
    return all;
  }

  configures(status = 0, env?: Record<string, string>) {
    return this.ends(status, 'setup --reconfigure ../build', env);
  }

  /** All that `subprojects` holds, hidden names too. */
  names() {
    return fs.readdirSync(this.path('')).sort();
  }
}
