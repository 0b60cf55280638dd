import { join } from 'node:path';
import fs from 'fs-extra';
import type { TestContext } from 'vitest';
import { REPOSITORY, Sandbox } from '../../support/sandbox.js';
import { needs, needsTools } from '../../support/tools.js';

export const MACHINES = {
  x86_64: { triple: 'x86_64-linux-gnu', family: 'x86_64', endian: 'little', emulator: 'qemu-x86_64' },
  aarch64: { triple: 'aarch64-linux-gnu', family: 'aarch64', endian: 'little', emulator: 'qemu-aarch64' },
  armhf: { triple: 'arm-linux-gnueabihf', family: 'arm', endian: 'little', emulator: 'qemu-arm' },
  ppc64le: { triple: 'powerpc64le-linux-gnu', family: 'ppc64', endian: 'little', emulator: 'qemu-ppc64le' },
  s390x: { triple: 's390x-linux-gnu', family: 's390x', endian: 'big', emulator: 'qemu-s390x' },
};
export type MachineName = keyof typeof MACHINES;

/** A copy of the demo, to be built for a machine and run on its emulated CPU models. */
export class Demo extends Sandbox {
  private readonly machine;

  constructor(context: TestContext, name: MachineName) {
    super();
    this.machine = MACHINES[name];
    const { triple, family, endian, emulator } = this.machine;
    needs(context, 'an x86_64 machine', process.arch === 'x64');
    needsTools(context, `${triple}-gcc`, emulator, 'ninja');
    fs.copySync(join(REPOSITORY, 'examples/dot-product'), this.sourceDir);
    const binaries = `[binaries]\nc = '${triple}-gcc'\nar = '${triple}-ar'\nstrip = '${triple}-strip'`;
    const host = `[host_machine]\nsystem = 'linux'\ncpu_family = '${family}'\ncpu = '${family}'\nendian = '${endian}'`;
    this.write({ 'cross.ini': `${binaries}\n${host}\n` });
  }

  /** Gives what setup printed. */
  configure(args: string[] = [], env: Record<string, string> = {}) {
    const cross = this.machine.family === 'x86_64' ? [] : ['--cross-file', 'src/cross.ini'];
    const { status, output } = this.kaon(['setup', 'build', 'src', ...cross, ...args], { env });
    if (status !== 0) throw new Error(output);
    return output;
  }

  build(args: string[] = [], env: Record<string, string> = {}) {
    const output = this.configure(args, env);
    this.must(['ninja', '-C', 'build']);
    return output;
  }

  runOn(cpu: string, env: Record<string, string> = {}) {
    const { emulator, triple, family } = this.machine;
    const libraries = family === 'x86_64' ? [] : ['-L', `/usr/${triple}`];
    const result = this.run([emulator, ...libraries, '-cpu', cpu, 'build/dot-product'], { env });
    return { ...result, chosen: result.status === 0 ? /chose: (\w+)/.exec(result.stdout)?.[1] : result.output };
  }

  /** The selector that is last, and so in force, where the kernel is compiled for a target. */
  lastSelector(target: string, header = 'dot.dispatch.h') {
    const commands: { command: string }[] = JSON.parse(this.read('build/compile_commands.json'));
    return commands
      .find(({ command }) => command.includes(`${header}_${target}.a`))
      ?.command.match(/-m(arch|cpu)=[^\s']+/g)
      ?.at(-1);
  }
}
