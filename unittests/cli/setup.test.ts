import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';

const showing = (defaults = '') =>
  `project('p', default_options: [${defaults}])
  message(get_option('buildtype'), get_option('optimization'), get_option('warning_level'))`;

describe('kaon setup', () => {
  test('takes the folders in either order, and options as flags', () => {
    const box = new Sandbox({
      'meson.build': `${showing()}\nsubproject('s')`,
      'subprojects/s/meson.build': "project('s')\nmessage(meson.build_options())",
    });
    const { stdout } = box.kaon(['setup', 'src', 'build', '--buildtype', 'release', '--warnlevel=3', '--werror']);
    expect(stdout).toContain('\nMessage: release 3 3\n');
    expect(stdout).toContain('\ns| Message: -Dbuildtype=release -Dwarning_level=3 -Dwerror=true\n');
    expect(box.read('build/.gitignore')).toBe('*\n');
    expect(box.kaon(['setup', '../build'], { cwd: 'src' }).stdout).toContain('already configured');
  });

  test.each([
    [['src', 'src'], 1, 'must not be the source folder'],
    [['a', 'b'], 1, "neither 'a' nor 'b' has a meson.build"],
    [['build', 'src', '-Dwerorr=true'], 1, "did you mean 'werror'?"],
    [['build', 'src', '-Dwerror'], 2, 'option=value'],
    [['build', 'src', '--buildtype=fast'], 2, 'plain, debug'],
    [['build', 'src', '--werror', '-Dwerror=false'], 1, 'given both'],
    [['build', 'src', '--native-file=none.ini'], 1, "'none.ini' does not exist"],
    [['build', 'src', '--fatal-meson-warnings'], 1, 'warnings are fatal'],
  ])('refuses %j', (args, status, message) => {
    const result = new Sandbox({ 'meson.build': "project('p')\nwarning('w')" }).kaon(['setup', ...args]);
    expect(result).toMatchObject({ status, output: expect.stringContaining(message) });
  });

  test('wipes only a build folder, and keeps its options and machine files', () => {
    const box = new Sandbox({
      'meson.build': showing(),
      '../build/precious': '',
      '../build/n.ini': "[built-in options]\nwarning_level = '2'",
    });
    expect(box.kaon(['setup', '--wipe', 'build', 'src']).stdout).toContain('is not a build folder');
    expect(fs.readdirSync(box.buildDir).sort()).toEqual(['n.ini', 'precious']);
    box.setup(['-Dbuildtype=minsize', '--native-file=build/n.ini']);
    expect(box.setup(['--wipe'])).toContain('Message: minsize s 2');
    expect(fs.existsSync(`${box.buildDir}/precious`)).toBe(false);
  });

  test("says what to do with damaged state or Meson's folder", () => {
    const box = new Sandbox({ 'meson.build': showing() });
    const state = 'build/meson-private/coredata.dat';
    box.setup();
    box.write({ [`../${state}`]: box.read(state).replace('"options":[]', '"options":77') });
    expect(box.kaon(['compile', '-C', 'build']).stdout).toMatch(/damaged[^]*--wipe/);
    box.write({
      [`../${state}`]: new Uint8Array([0x80, 4]),
      '../build/meson-private/cmd_line.txt': '[options]\nbuildtype = plain\n\n[properties]\n',
    });
    expect(box.kaon(['setup', 'build', 'src']).stdout).toMatch(/set up by Meson[^]*--wipe/);
    expect(box.kaon(['setup', '--wipe', 'build']).output).toContain('on it from its source folder');
    expect(box.setup(['--wipe'])).toContain('Message: plain plain 1');
  });
});

describe('the next build', () => {
  test('takes an edited default, unless the user set that option', () => {
    const box = new Sandbox({ 'meson.build': showing("'warning_level=0'") });
    box.setup(['-Doptimization=1']);
    box.write({ 'meson.build': showing("'warning_level=3', 'optimization=2'") });
    expect(box.ninja()).toContain('Message: debug 1 3');
    expect(box.ninja()).toContain('no work to do');
  });

  test('takes what kaon configure sets and takes back', () => {
    const box = new Sandbox({ 'meson.build': showing() });
    box.setup(['-Doptimization=1', '-Dwarning_level=2']);
    expect(box.kaon(['configure', 'build', '-Dwarning_level=9']).stdout).toContain("one of '0', '1', '2', '3'");
    expect(box.kaon(['configure', 'build', '-Dbuildtype=release', '-Uwarning_level']).status).toBe(0);
    expect(box.kaon(['configure', 'build']).stdout).toMatch(/^ {2}optimization +3 /m);
    expect(JSON.parse(box.read('build/meson-info/intro-buildoptions.json'))).toContainEqual(
      expect.objectContaining({ name: 'debug', value: false }),
    );
    expect(box.ninja()).toContain('Message: release 3 1');
    expect(box.ninja()).toContain('no work to do');
  });
});
