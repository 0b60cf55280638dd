import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { BuildError } from '../../src/diagnostics/diagnostic.js';
import { MemoryHost } from '../../src/host/in-memory/memory-host.js';
import { COMPLETE_FILE, isUnfinished, loadBuildFolder } from '../../src/setup/build-folder.js';
import { configure, type ConfigureRequest } from '../../src/setup/configure.js';
import { CLI, REPOSITORY, Sandbox } from '../support/sandbox.js';

const OPTIONS = "option('round', type: 'string', value: 'none')\noption('kept', type: 'string', value: 'lost')\n";

describe('a setup that stops at any one of its writes', () => {
  const PROJECT = {
    '/src/meson_options.txt': OPTIONS,
    '/src/Kconfig': 'config ROUND\n\tstring "Round"\n\tdefault "$(ROUND)"\n',
    '/src/meson.build': `project('p')
round = get_option('round')
configure_file(output: 'early.h', configuration: {'ROUND': round, 'KEPT': get_option('kept')})
import('kconfig').parse('Kconfig', env: {'ROUND': round})
assert(round != 'round-bad')
run_target(round, command: ['/src/tool'])
`,
    '/src/tool': '#!/bin/sh\n',
  };

  /** After `writesLeft` changes, a kill refuses every other one, and a full disk all but removals. */
  class StoppingHost extends MemoryHost {
    writesLeft = Infinity;
    isKilled = false;
    hasStopped = false;

    override writeFile(path: string, data: string | Uint8Array, options?: object) {
      this.spend();
      super.writeFile(path, data, options);
    }

    override remove(path: string) {
      if (this.isKilled) this.spend();
      super.remove(path);
    }

    private spend() {
      if (!(this.writesLeft-- <= 0)) return;
      this.hasStopped = true;
      throw new BuildError(this.isKilled ? 'killed' : 'cannot write: no space left on device');
    }
  }

  const setUp = (host: MemoryHost, request: Partial<ConfigureRequest>) =>
    configure({ sourceDir: '/src', buildDir: '/build', host, selfCommand: ['kaon'], ...request });
  const textOf = (host: MemoryHost, name: string) => Buffer.from(host.readFile(`/build/${name}`) ?? []).toString();
  const roundsIn = (host: MemoryHost) =>
    new Set(
      ['early.h', '.config', 'build.ninja', 'meson-private/coredata.dat', 'meson-info/intro-targets.json'].map(
        (name) => /round-\w+/.exec(textOf(host, name))?.[0],
      ),
    );

  test.for([
    { what: 'a first setup', isFirst: true, round: 'round-new' },
    { what: 'a reconfigure', round: 'round-new' },
    { what: 'a wipe', wipe: true, round: 'round-new' },
    { what: 'a reconfigure that fails', round: 'round-bad' },
  ])('$what is never taken for complete, and the next one recovers', ({ isFirst, wipe, round }) => {
    for (const isKilled of [true, false]) {
      let writes = 0;
      for (; ; writes++) {
        const host = new StoppingHost({ files: PROJECT });
        if (!isFirst) setUp(host, { options: { kept: 'mine', round: 'round-old' } });
        host.writeFile('/build/meson-private/built', '');
        Object.assign(host, { writesLeft: writes, isKilled });
        setUp(host, { wipe, options: isFirst ? { kept: 'mine', round } : { round } });
        if (!host.hasStopped) break;
        host.writesLeft = Infinity;

        if (host.status(COMPLETE_FILE.path('/build'))) expect(roundsIn(host).size, `write ${writes}`).toBe(1);
        const wasNoted = isUnfinished(host, '/build');
        if (isFirst && !wasNoted && !host.status(COMPLETE_FILE.path('/build'))) continue;
        if (wasNoted && round === 'round-new') {
          expect(setUp(host, {}).diagnostics).toEqual([]);
          expect(roundsIn(host)).toEqual(new Set([round]));
          expect(host.status('/build/meson-private/built') === undefined).toBe(wipe === true);
        }
        // This also shows that no line of .config has come to count as the user's.
        expect(setUp(host, { options: { round: 'round-last' } }).diagnostics).toEqual([]);
        expect(roundsIn(host), `write ${writes}`).toEqual(new Set(['round-last']));
        expect(textOf(host, 'early.h')).toContain('KEPT mine');
        expect(isUnfinished(host, '/build')).toBe(false);
      }
      expect(writes).toBeGreaterThan(8);
    }
  });

  test('is not read as if it had ended', () => {
    const host = new StoppingHost({ files: PROJECT });
    setUp(host, {});
    host.writesLeft = 2;
    const { diagnostics } = setUp(host, { options: { round: 'round-new' } });
    expect(diagnostics[0]?.notes).toContainEqual({ message: 'make room, and run the command again' });
    expect(() => loadBuildFolder(host, '/build')).toThrow(/still running, or was cut short/);
  });
});

/** A project that runs the shell script `hook`, if there is one, in the middle of its setup. */
function hookedProject(more = '') {
  return new Sandbox({
    'meson_options.txt': OPTIONS,
    'meson.build': `project('p')
configure_file(output: 'values.h', configuration: {'ROUND': get_option('round'), 'KEPT': get_option('kept')})
run_command('sh', '-c', 'if [ -e hook ]; then mv hook used; . ./used; fi', check: true)
custom_target(output: 'built', command: ['echo', get_option('round'), get_option('kept')], capture: true, build_by_default: true)
${more}`,
  });
}

const lockOf = (box: Sandbox) => join(box.buildDir, 'meson-private/kaon.lock');

describe('with real processes', () => {
  test('random kills lose nothing', () => {
    const args = ['scripts/kills/main.ts', '--count', '6'];
    expect(execaSync('tsx', args, { cwd: REPOSITORY, preferLocal: true }).stdout).toMatch(/^6 kills .* nothing lost/);
  });

  test('Ninja finishes a first setup and a wipe that were killed, and introspect a reconfigure', () => {
    const box = hookedProject();
    const killed = (...args: string[]) => {
      box.write({ hook: 'kill -9 $PPID' });
      expect(box.kaon(['setup', 'build', 'src', ...args]).status).toBeUndefined();
    };
    killed('-Dkept=mine', '-Dround=1');
    expect(box.must(['ninja', '-C', 'build'])).toContain('Finishing a setup that was cut short, with -Dkept=mine');
    expect(box.read('build/built')).toBe('1 mine\n');
    killed('--wipe', '-Dround=2');
    box.must(['ninja', '-C', 'build']);
    expect(box.read('build/built')).toBe('2 mine\n');
    killed('--reconfigure', '-Dround=3');
    const options = JSON.parse(box.kaon(['introspect', '--buildoptions', 'build']).stdout);
    expect(options).toContainEqual(expect.objectContaining({ name: 'round', value: '3' }));

    fs.removeSync(join(box.buildDir, 'build.ninja'));
    expect(box.kaon(['compile', '-C', 'build']).status).toBe(0);
    expect(box.read('build/built')).toBe('3 mine\n');
  });

  test('a file that has no room fails the setup, even in a subproject that is not required', () => {
    const box = hookedProject("subproject('big', required: false)");
    box.write({
      'subprojects/big/meson.build': "project('big')\nconfigure_file(input: 'data', output: 'data', copy: true)",
      'subprojects/big/data': 'x'.repeat(1 << 20),
    });
    const setup = [process.execPath, CLI, 'setup', 'build', 'src', '-Dkept=mine'];
    const { status, output } = box.run(['sh', '-c', 'ulimit -f 500; exec "$@"', 'sh', ...setup]);
    expect([status, output]).toEqual([1, expect.stringMatching(/ERROR: cannot write .*file too large[^]*make room/)]);
    box.ninja();
    expect(box.read('build/built')).toBe('none mine\n');
    expect(box.read('build/subprojects/big/data')).toHaveLength(1 << 20);
  });

  test('a second kaon says who holds the folder, and waits', async () => {
    const box = hookedProject();
    box.setup();
    box.write({ hook: 'while [ ! -e go ]; do sleep 0.05; done' });
    const start = (...args: string[]) => {
      const child = spawn(process.execPath, [CLI, ...args], { cwd: box.root });
      const run = { pid: child.pid, output: '', ended: once(child, 'close') };
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (run.output += String(data)));
      return run;
    };
    const patience = { timeout: 100_000 };
    const first = start('setup', '--reconfigure', 'build', '-Dround=1');
    try {
      await expect.poll(() => fs.existsSync(join(box.sourceDir, 'used')), patience).toBe(true);
      const others = [
        start('configure', 'build', '-Dkept=mine'),
        start('compile', '-C', 'build'),
        start('setup', '--reconfigure', 'build'),
      ];
      for (const other of others)
        await expect.poll(() => other.output, patience).toContain(`Waiting for process ${first.pid}@`);
      box.write({ go: '' });
      for (const { ended } of [first, ...others]) expect(await ended).toEqual([0, null]);
    } finally {
      box.write({ go: '' });
    }
    box.ninja();
    expect(box.read('build/built')).toBe('1 mine\n');
  });

  test('a lock is taken over from a process whose number is in use again, and from a machine that is long silent', () => {
    const box = hookedProject();
    fs.ensureDirSync(join(box.buildDir, 'meson-private'));
    fs.symlinkSync(`${process.pid}@${hostname()} ${process.pid} 1`, lockOf(box));
    box.setup();
    fs.symlinkSync('1@elsewhere', lockOf(box));
    fs.lutimesSync(lockOf(box), 1, 1);
    expect(box.setup(['--reconfigure'])).not.toContain('Waiting');
    expect(fs.readdirSync(join(box.buildDir, 'meson-private'))).not.toContain('kaon.lock');
  });

  test('a postconf script may look and build, and is told that it cannot configure', () => {
    const box = hookedProject("meson.add_postconf_script('post')");
    const kaon = `'${process.execPath}' '${CLI}'`;
    box.write({
      post: `#!/bin/sh -e
cd "$MESON_BUILD_ROOT"
${kaon} introspect --targets > targets.json
${kaon} compile
${kaon} configure -Dround=2 || ${kaon} setup --reconfigure . "$MESON_SOURCE_ROOT" || true
`,
    });
    const output = box.setup(['-Dround=1']);
    expect(output.match(/cannot be configured by a command that its own setup runs/g)).toHaveLength(2);
    expect(box.read('build/targets.json')).toContain('"built"');
    expect(box.read('build/built')).toBe('1 lost\n');
    expect(box.ninja()).toContain('no work to do');
  });
});

describe('--wipe', () => {
  const wipe = (files: Record<string, string>) => {
    const host = new MemoryHost({ files: { '/src/meson.build': "project('p')", '/build/thesis.tex': '', ...files } });
    const { diagnostics } = configure({
      sourceDir: '/src',
      buildDir: '/build',
      host,
      wipe: true,
      selfCommand: ['kaon'],
    });
    return {
      error: diagnostics.find(({ severity }) => severity === 'error')?.message,
      isKept: host.status('/build/thesis.tex') !== undefined,
    };
  };

  test.for([
    [{}, 'is not a build folder'],
    [{ '/build/meson-private/kaon.lock': '', '/build/meson-logs/meson-log.txt': '' }, 'is not a build folder'],
    [
      { '/build/meson-private/x': '', '/build/.gitignore': '*.o\n', '/build/.hgignore': '*.o\n' },
      'is not a build folder',
    ],
    [{ '/build/meson-private/coredata.dat': '', '/build/.git/HEAD': '' }, 'has a .git'],
    [{ '/build/meson-private/coredata.dat': '', '/build/meson.build': '' }, 'has a meson.build'],
  ] as const)('spares a folder with %j', ([files, reason]) => {
    expect(wipe(files)).toEqual({ error: expect.stringContaining(reason), isKept: true });
  });

  test('empties a folder whose first setup failed, if it was new then', () => {
    for (const head of ['', '# Generated.\n']) {
      const ignoring = { '/build/.gitignore': `${head}*\n`, '/build/.hgignore': `${head}syntax: glob\n**/*\n` };
      expect(wipe({ '/build/meson-private/x': '', ...ignoring })).toEqual({ error: undefined, isKept: false });
    }
  });

  test('keeps the machine and module files in the folder, by whichever links they are named', () => {
    const box = new Sandbox({ 'meson.build': "project('p')" });
    box.setup();
    box.write({
      '../build/machines/native.ini': '[properties]\n',
      '../build/machines/other': '',
      '../build/m.cjs': "module.exports = { m: { doc: 'Unused.', create() {} } };",
    });
    box.must(['sh', '-c', 'ln -s build outer && ln -s machines build/inner']);
    box.setup(['--wipe', '--native-file=outer/inner/native.ini', '--module=build/m.cjs']);
    expect(box.must(['ls', 'build/machines'])).toBe('native.ini');
  });
});
