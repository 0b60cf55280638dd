import fc from 'fast-check';

/** Headers and libraries whose checks help or hinder each other. */
export const TRAPS = {
  'inc/first.h': 'typedef int first_t;\n#define FIRST 1\nstruct pair { int left; struct { char in; } right; };\n',
  'inc/second.h': 'first_t second(void);\n',
  'inc/broken.h': '#error broken\n',
  'inc/macros.h': [
    '#include <stdlib.h>',
    '#define only_macro(x) (x)',
    '#define renamed abs',
    'int declared_only(void);',
    'int relabelled(void) __asm__("getpid");',
    'int mislabelled(void) __asm__("kqueue");',
    'static int local_one(void) { return 1; }',
    'static int local_two(void) { return 2; }',
    '#define COUNTED __COUNTER__',
    '',
  ].join('\n'),
  'write.sh': '#!/bin/sh\nprintf "%s\\n" "$2" > "$1"\n',
};

const words = (text: string) => fc.constantFrom(...text.split(' '));
const header = words(
  'stdio.h sys/stat.h math.h windows.h first.h second.h broken.h macros.h made0.h made1.h sys/none.h',
);
const func = words(
  'abort exit _exit longjmp strlen getpid memfd_create kqueue pledge alloca __builtin_expect __builtin_none sin revoke gtty ' +
    'only_macro renamed declared_only relabelled mislabelled local_one local_two made_function atexit',
);
const flag = words(
  '-Wall -Wformat -Wformat=2 -Wformat-security -Werror=format-security -Werror=format-nonliteral -Werror -w -Wno-error ' +
    '-Werror=vla -Werror=missing-variable-declarations -Werror=redundant-decls -Werror=none -Wnone -Wno-none -Wcomma ' +
    '-Wno-unknown-warning-option -Wno-everything -Weverything -Wnon-virtual-dtor -Werror=non-virtual-dtor -Wstrict-prototypes ' +
    '-Wno-format -Wshadow -Wshift-overflow=2 -Wshift-overflow=9 -Wno-shift-overflow=2 -Wlarger-than=1 -Wno-stack-usage ' +
    '-fsanitize=pointer-compare -fsanitize=address -fno-common -mnone -Wpedantic -Wc++-compat -Wunreachable-code',
);
const type = fc.oneof(
  words('int size_t first_t off64_t made_t none_t void local_one'),
  fc.constantFrom(
    'long double',
    'void *',
    'struct pair',
    'struct stat',
    'struct inner',
    'struct inner { int a; }',
    'char[3]',
  ),
);
const symbol = words(
  'FIRST first_t second EOF printf O_TMPFILE MADE only_macro local_one local_two COUNTED __linux__ NONE',
);
const member = words('left right.in st_size st_flags none');
const prefix = fc.constantFrom(
  '',
  '',
  '#define _GNU_SOURCE',
  '#include <first.h>\\n#include <sys/stat.h>',
  '#define _GNU_SOURCE\\n#include <macros.h>\\n#include <unistd.h>\\n#include <math.h>',
  '#include <made0.h>',
  '#if 0',
);
const extra = fc.constantFrom(
  '',
  '',
  '',
  ", '-Werror', '-Wall'",
  ", '-lm'",
  ", '-std=c89'",
  ", '-O2', '-Wl,--gc-sections'",
);
const keywords = fc.tuple(prefix, extra).map(([code, args]) => `prefix: '${code}', args: [base${args}]`);

const quote = (text: string) => `'${text}'`;
/** A kind of check: what it asks about, and its call for an expression. */
const kind = fc
  .tuple(keywords, header, type)
  .chain(([given, included, owner]) =>
    fc.constantFrom<[fc.Arbitrary<string>, (item: string) => string]>(
      [header, (item) => `cc.has_header(${item}, ${given})`],
      [header, (item) => `cc.check_header(${item}, ${given})`],
      [func, (item) => `cc.has_function(${item}, ${given})`],
      [func, (item) => `cc.has_function(${item}, ${given})`],
      [flag, (item) => `cc.has_argument(${item})`],
      [flag, (item) => `cc.get_supported_arguments(${item}, '-Wextra') == ['-Wextra']`],
      [type, (item) => `cc.has_type(${item}, ${given})`],
      [type, (item) => `cc.sizeof(${item}, ${given}) > 4`],
      [symbol, (item) => `cc.has_header_symbol('${included}', ${item}, ${given})`],
      [symbol, (item) => `cc.get_define(${item}, prefix: '#include <macros.h>', args: base) == ''`],
      [member, (item) => `cc.has_member('${owner}', ${item}, ${given})`],
    ),
  );

const made = fc.tuple(words('made0.h made1.h'), words('int long char[9]'));
const write = fc.oneof(
  made.map(
    ([name, base]) =>
      `run_command('write.sh', dir / '${name}', '#define MADE 1\\ntypedef __typeof__(${base}) made_t;', check: true)`,
  ),
  made.map(([name]) => `run_command('rm', '-f', dir / '${name}', check: true)`),
);

const run = kind.chain(([item, call]) =>
  fc.tuple(fc.array(item.map(quote), { minLength: 2, maxLength: 7 }), fc.nat(3)).map(([items, shape]) => {
    const loop = (body: string) => `foreach item : [${items.join(', ')}]\n${body}\nendforeach`;
    if (shape === 0) return items.map((one) => `answers += ${call(one)}`).join('\n');
    if (shape === 1) return loop(`  if not (${call('item')})\n    answers += item\n    break\n  endif`);
    return loop(`  conf.set(item.underscorify(), ${call('item')})`);
  }),
);

const step = fc.oneof(
  { weight: 6, arbitrary: run },
  { weight: 2, arbitrary: write },
  {
    weight: 2,
    arbitrary: fc
      .tuple(header, run, fc.oneof(run, write))
      .map(([name, a, b]) => `if cc.has_header('${name}', args: base)\n${a}\nelse\n${b}\nendif`),
  },
);

/** A build file of random checks, with a header written part of the way through. */
export const randomProject = fc
  .tuple(
    words('c c cpp'),
    fc.array(step, { minLength: 3, maxLength: 5 }),
    fc.array(step, { minLength: 1, maxLength: 3 }),
  )
  .map(([language, before, after]) =>
    [
      `project('random', '${language}')`,
      `cc = meson.get_compiler('${language}')`,
      'dir = meson.current_build_dir()',
      "base = ['-I' + meson.current_source_dir() / 'inc', '-I' + dir]",
      'conf = configuration_data()',
      'answers = []',
      ...before,
      "configure_file(output: 'made0.h', configuration: {'MADE': 2, 'made_t': 'short'})",
      ...after,
      "configure_file(output: 'config.h', configuration: conf)",
      'message(answers)',
    ].join('\n'),
  );
