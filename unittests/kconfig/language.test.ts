import { expect, test } from 'vitest';
import { onlyReads } from '../../src/kconfig/parsing/read-only-commands.js';
import { unknownSymbols, unmetWishes } from '../../src/kconfig/review.js';
import { renderMinimalConfig } from '../../src/kconfig/write.js';
import { errorOf, linesOf, resolveFiles } from './trees.js';

const MODULES = 'config MODULES\n def_bool y\n modules\n';
const SUCCESS = 'success = $(shell,{ $(1); } >/dev/null 2>&1 && echo "y" || echo "n")\n';

test.each([
  ['m', 'y', 'm'],
  ['y', 'y', 'y'],
  ['y', 'm', 'm'],
  ['y', 'n', undefined],
])('%s implies a symbol whose dependency is %s, as in Linux', (foo, bar, baz) => {
  const tree = `${MODULES}config FOO\n def_tristate ${foo}\n imply BAZ\nconfig BAR\n def_tristate ${bar}\nconfig BAZ\n tristate "baz"\n depends on BAR\n`;
  expect(resolveFiles(tree).values['BAZ']).toBe(baz);
  expect(resolveFiles(tree, 'CONFIG_BAZ=m').values['BAZ']).toBe(baz && 'm');
});

test('numbers with no default are zero, and savedefconfig leaves out what a range or a choice gives', () => {
  const { values, configuration } = resolveFiles(
    `config I\n int "i"\nconfig H\n hex "h"\nconfig R\n int "r"\n range 3 9\nconfig S\n string "s"
choice\n prompt "c"\nconfig A\n bool "a"\nconfig B\n bool "b"\nconfig UNDER_B\n bool "u"\n depends on B\nendchoice\n`,
    'CONFIG_R=3\nCONFIG_B=y\nCONFIG_UNDER_B=y',
  );
  expect(values).toEqual({ I: '0', H: '0x0', R: '3', S: '""', B: 'y', UNDER_B: 'y' });
  expect(renderMinimalConfig(configuration, 'CONFIG_')).toBe('CONFIG_B=y\nCONFIG_UNDER_B=y\n');
});

test('a named choice can be added to', () => {
  const tree =
    'choice C\n bool "c"\nconfig A\n bool "a"\nendchoice\nchoice C\n default B\nconfig B\n bool "b"\nendchoice\n';
  expect(resolveFiles(tree).values).toEqual({ B: 'y' });
});

test('macros expand as the manual says', () => {
  const { values, printed, warnings } = resolveFiles(
    `comma := ,
late = $(early)
early := 1
early += $(early)
pair = $(2)-$(1)
$(info,at $(filename):$(lineno))
$(warning-if,y,careful)
config TEXT
 def_string "$(late)|$(pair,a,b)|$(shell,printf 'x$(comma)\\ny\\n\\n')|$(FROM_ENV)|$(unset)|\\$(late)|$HOME"
config NAME_$(FROM_ENV)
 def_int \\
   $(shell,echo 4)2
`,
    '',
    { FROM_ENV: 'E' },
  );
  expect(values).toEqual({ TEXT: '"1 1|b-a|x, y|E||$(late)|$HOME"', NAME_E: '42' });
  expect(printed).toEqual(['at Kconfig:6']);
  expect(warnings).toMatchObject([{ message: 'careful', line: 7 }]);
});

test('each command keeps its own output when some are needed at once and others later', () => {
  const numbers = Array.from({ length: 24 }, (_, index) => index);
  const isNeededAtOnce = (number: number): boolean => [0, 1, 11, 15, 21].includes(number);
  const lines = numbers.map((number) =>
    isNeededAtOnce(number)
      ? `config N${number}\n def_int $(shell,echo ${number})\n`
      : `later${number} := $(shell,echo ${number})\n`,
  );
  const uses = numbers
    .filter((number) => !isNeededAtOnce(number))
    .map((number) => `config N${number}\n def_int $(later${number})\n`);
  expect(resolveFiles([...lines, ...uses].join('')).values).toEqual(
    Object.fromEntries(numbers.map((number) => [`N${number}`, String(number)])),
  );
});

test('commands see the effects of exactly those before them', () => {
  const probes = ['test -e made', 'sleep 0.1; touch made', 'test -e made', 'rm made', 'test -e made'];
  const tree = SUCCESS + probes.map((probe, index) => `config P${index}\n def_bool $(success,${probe})\n`).join('');
  expect(resolveFiles(tree).values).toEqual({ P1: 'y', P2: 'y', P3: 'y' });
});

test.each([
  [
    '{ trap "rm -rf .tmp_$$" EXIT; mkdir .tmp_$$; gcc -Werror -c -x c /dev/null -o .tmp_$$/tmp.o; } >/dev/null 2>&1',
    true,
  ],
  [String.raw`printf "%b\n" "a;b" | aarch64-linux-gnu-gcc -c -x assembler -o /dev/null -`, true],
  ['ld -v --gc-sections && echo "y" || echo "n"', true],
  ['gcc -c probe.c', false],
  ['gcc -c probe.c -o shared.o', false],
  ['gcc -E probe.c -MF deps', false],
  ['echo a > file', false],
  ['echo "$(touch file)"', false],
  ['echo `touch file`', false],
  ['trap "rm file" EXIT', false],
  ['./script.sh', false],
])('whether `%s` only reads', (command, expected) => {
  expect(onlyReads(command)).toBe(expected);
});

test("Kconfiglib's and the older statements are read", () => {
  const { values, text } = resolveFiles(
    {
      Kconfig: `mainmenu "For $ARCH"\nconfig ARCH\n string\n option env="ARCH"\nsource "arch/$ARCH/Kconfig"\nosource "none"\nosource "none/*"\n`,
      'arch/arm/Kconfig':
        'rsource "soc/[a-b]*/Kconfig"\norsource "none"\nconfig COPY\n def_string ARCH\n ---help---\n  text\n',
      'arch/arm/soc/b/Kconfig': 'config ORDER\n def_hex 0xb\n',
      'arch/arm/soc/a/Kconfig': 'config ORDER\n def_hex 0xa',
      'arch/arm/soc/c/Kconfig': 'not read',
    },
    '',
    { ARCH: 'arm' },
  );
  expect(values).toEqual({ ORDER: '0xa', COPY: '"arm"' });
  expect(text).toContain('# For arm\n');
});

test('a byte-order mark and CRLF change nothing', () => {
  expect(
    resolveFiles('\ufeffconfig A\r\n\tdef_bool y\r\n\thelp\r\n\t  text\r\n\r\nconfig B\r\n\tdef_bool A\r\n').values,
  ).toEqual({ A: 'y', B: 'y' });
});

test('a long chain of dependencies needs no deep stack', () => {
  const links = Array.from({ length: 8000 }, (_, index) => `config S${index}\n def_bool S${index + 1}\n`);
  expect(resolveFiles(`${links.join('')}config S8000\n def_bool y\n`).values['S0']).toBe('y');
});

test.each<[string | Record<string, string>, string[]]>([
  ['config A\n boool "a"', ["Kconfig:2: 'boool' is not a Kconfig keyword", "did you mean 'bool'?"]],
  ['config A\n bool "a', ['Kconfig:2: this string has no closing quote on its line']],
  ['config A\n depends on (B &&\n', ['Kconfig:2: expected a symbol or a value, but found the end of the line']],
  ['config A\n depends on B & C', ["Kconfig:2: the character '&' can stand only in quotes"]],
  [
    'menu "m"\n default y\nendmenu',
    ["Kconfig:2: 'default' belongs to a config or menuconfig or choice entry, and this is a menu"],
  ],
  ['\nif A\n', ["Kconfig:2: this 'if' has no 'endif' in its file"]],
  [{ Kconfig: 'if A\nsource "b"', b: 'endif' }, ["b:1: this 'endif' has no 'if' in its file"]],
  ['\nsource "/no/such"', ["Kconfig:2: there is no Kconfig file '/no/such'"]],
  ['a = $(b)\nb = $(a)\n$(a)', ["Kconfig:3: the variable 'a' refers to itself: a -> b -> a"]],
  ['\n$(error-if,y,too old)', ['Kconfig:2: too old']],
  [
    { Kconfig: '\nsource "a"', a: 'source "b"', b: '\n\nrsource "a"' },
    ["b:3: recursive source: 'a' sources itself", 'a:1: a sources b', 'b:3: b sources a'],
  ],
  [
    'config A\n bool "a"\n depends on B\n select C\nconfig B\n def_bool C\nconfig C\n bool',
    [
      'Kconfig:1: dependency loop: A -> B -> C -> A',
      'Kconfig:1: A depends on B',
      'Kconfig:6: B takes its default from C',
      'Kconfig:4: C is selected by A',
    ],
  ],
])('%j is an error with its place', (files, expected) => {
  expect(errorOf(files)).toEqual(expected);
});

test('each line that does not take effect is explained', () => {
  const { configuration, cwd, warnings, values } = resolveFiles(
    `config NET\n bool "net"\nconfig WIFI\n bool "wifi"\n depends on NET
config SIZE\n int "size"\n range 1 8\n default 2\nconfig LARGE\n def_bool SIZE > 4
config CORE\n def_bool y\n select LOG\nconfig LOG\n bool "log"\nconfig NAME\n string "name"\n`,
    'CONFIG_WIFI=y\nCONFIG_SIZE=9\n# CONFIG_LOG is not set\nCONFIG_LARGE=y\nCONFIG_NAME=bare\nCONFIG_WIFY=y\nNET=y\n',
  );
  const lines = configuration.assignments;
  const all = [
    ...unmetWishes(configuration, lines, 'CONFIG_'),
    ...unknownSymbols(configuration, lines, 'CONFIG_'),
    ...warnings,
  ];
  expect(all.map((warning) => linesOf(warning, cwd))).toEqual([
    ['fragment:1: CONFIG_WIFI=y has no effect; it is n', 'Kconfig:3: it depends on NET [=n]'],
    ['fragment:2: CONFIG_SIZE=9 is out of range; it is 2', 'Kconfig:8: 9 is outside its range, 1 to 8'],
    ['fragment:3: CONFIG_LOG=n has no effect; it is y', 'Kconfig:14: CORE [=y] selects it'],
    [
      'fragment:4: CONFIG_LARGE=y has no effect; it is n',
      'Kconfig:10: it has no prompt, so no configuration file can set it',
    ],
    ['fragment:5: CONFIG_NAME is of type string, and takes text in double quotes; it is ""'],
    ['fragment:6: no Kconfig file defines CONFIG_WIFY', "did you mean 'CONFIG_WIFI'?"],
    ['fragment:7: this line sets nothing', "write CONFIG_NAME=value, or '# CONFIG_NAME is not set'"],
  ]);
  expect(values).toEqual({ SIZE: '2', CORE: 'y', LOG: 'y', NAME: '""' });
});
