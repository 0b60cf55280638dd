import { join } from 'node:path';
import fs from 'fs-extra';
import { FUNCTIONS, HEADERS, MEMBERS, SYMBOLS, TYPES, WARNINGS } from './probe-names.js';

/** Writes a project into a folder. `scale` multiplies the work, where the project can grow. */
export type Workload = (folder: string, scale: number) => void;

function quoted(words: readonly string[]): string {
  return words.map((word) => `'${word}'`).join(', ');
}

function writeLines(path: string, lines: readonly string[]): void {
  fs.outputFileSync(path, `${lines.join('\n')}\n`);
}

/** One C executable: the fixed cost of a run. */
function hello(folder: string): void {
  writeLines(join(folder, 'meson.build'), ["project('hello', 'c')", "test('hello', executable('hello', 'hello.c'))"]);
  writeLines(join(folder, 'hello.c'), ['int main(void) { return 0; }']);
}

/** Strings, arrays, dictionaries and loops with no compiler: the evaluator alone. */
export function evaluation(folder: string, scale: number): void {
  fs.outputFileSync(
    join(folder, 'meson.build'),
    `project('eval')
total = 0
foreach round : range(${100 * scale})
  names = []
  table = {}
  foreach i : range(300)
    name = 'item-@0@/@1@.c'.format(round, i)
    key = name.underscorify().to_upper()
    if i % 3 == 0 and not name.endswith('0.c')
      names += name.split('/')[1]
    elif key in table
      continue
    endif
    table += {key: i > 150 ? f'-D@key@' : name}
  endforeach
  foreach key, value : table
    total += value.startswith('-D') ? 2 : 1
  endforeach
  total += ' '.join(names).split().length()
endforeach
message(total)
`,
  );
}

function wideTarget(folder: string, index: number, part: number): string[] {
  const isProgram = part === 4;
  const sources = Array.from({ length: 5 }, (_, source) => `t${part}_${source}.c`);
  for (const [source, name] of sources.entries()) {
    const symbol = isProgram && source === 0 ? 'main' : `f${index}_${part}_${source}`;
    writeLines(join(folder, name), [`int ${symbol}(void) { return 0; }`]);
  }
  const below = part > 0 ? `dep${index}_${part - 1}` : index > 0 ? `dep${Math.floor(index / 8)}_3` : '';
  const common = `files(${quoted(sources)}), dependencies: [${below}], c_args: '-DPART=${part}'`;
  if (isProgram) return [`test('t${index}', executable('e${index}', ${common}))`];
  return [
    `lib = static_library('l${index}_${part}', ${common})`,
    `dep${index}_${part} = declare_dependency(link_with: lib, dependencies: [${below}], include_directories: '.')`,
  ];
}

/** 400 folders, 2,000 targets and 10,000 sources, with layered dependencies: the graph and the backend. */
export function wide(root: string, scale: number): void {
  const folders = Array.from({ length: 400 * scale }, (_, index) => `d${index}`);
  writeLines(join(root, 'meson.build'), ["project('wide', 'c')", ...folders.map((name) => `subdir('${name}')`)]);
  for (const [index, name] of folders.entries()) {
    const folder = join(root, name);
    writeLines(
      join(folder, 'meson.build'),
      [0, 1, 2, 3, 4].flatMap((part) => wideTarget(folder, index, part)),
    );
  }
}

/** 300 compiler checks, in the shapes that real projects use. */
function probes(folder: string): void {
  writeLines(join(folder, 'meson.build'), [
    "project('probes', 'c')",
    "cc = meson.get_compiler('c')",
    'conf = configuration_data()',
    `add_project_arguments(cc.get_supported_arguments([${quoted(WARNINGS.map((name) => `-W${name}`))}]), language: 'c')`,
    `foreach header : [${quoted(HEADERS.map((name) => `${name}.h`))}]`,
    "  conf.set('HAVE_' + header.underscorify().to_upper(), cc.has_header(header))",
    'endforeach',
    `foreach function : [${quoted(FUNCTIONS)}]`,
    '  if cc.has_function(function)',
    "    conf.set('HAVE_' + function.to_upper(), 1)",
    '  endif',
    'endforeach',
    "prefix = '#define _GNU_SOURCE\\n#include <stdint.h>\\n#include <sys/stat.h>\\n#include <stdlib.h>'",
    ...TYPES.map((type, index) => `conf.set('SIZEOF_${index}', cc.sizeof('${type}', prefix: prefix))`),
    ...SYMBOLS.map((name) => `conf.set10('HAVE_${name}', cc.has_header_symbol('fcntl.h', '${name}', prefix: prefix))`),
    ...MEMBERS.map(
      (name) => `conf.set10('HAVE_${name.toUpperCase()}', cc.has_member('struct stat', '${name}', prefix: prefix))`,
    ),
    "configure_file(output: 'config.h', configuration: conf)",
  ]);
}

export const WORKLOADS: Readonly<Record<string, Workload>> = { hello, eval: evaluation, wide, probes };
