/** What a new project is made from. */
export interface ProjectSketch {
  readonly name: string;
  readonly version: string;
  readonly language: 'c' | 'cpp';
  readonly type: 'executable' | 'library';
  readonly targetName: string;
  readonly dependencies: readonly string[];
  /** The user's own sources. With none, samples are written. */
  readonly sources: readonly string[];
}

const EXECUTABLE_SAMPLES = {
  c: (greeting: string) => `#include <stdio.h>

int main(void) {
  puts(${greeting});
  return 0;
}
`,
  cpp: (greeting: string) => `#include <iostream>

int main() {
  std::cout << ${greeting} << '\\n';
}
`,
};

function literal(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;
}

function list(items: readonly string[]): string {
  return `[${items.join(', ')}]`;
}

function identifierOf({ name }: ProjectSketch): string {
  return name
    .toLowerCase()
    .replace(/\W/g, '_')
    .replace(/^(?=\d)/, 'lib');
}

function preamble({ name, language, version, dependencies }: ProjectSketch): string {
  const standard = language === 'c' ? 'c_std=gnu11' : 'cpp_std=c++17';
  return `project(
  ${literal(name)},
  '${language}',
  version: ${literal(version)},
  meson_version: '>=1.1.0',
  default_options: ['warning_level=3', '${standard}'],
)

dependencies = ${list(dependencies.map((dependency) => `dependency(${literal(dependency)})`))}
`;
}

function executableBuildFile(sketch: ProjectSketch, sources: readonly string[]): string {
  return `${preamble(sketch)}
program = executable(
  ${literal(sketch.targetName)},
  ${list(sources.map(literal))},
  dependencies: dependencies,
  install: true,
)
`;
}

function libraryBuildFile(sketch: ProjectSketch, sources: readonly string[]): string {
  return `${preamble(sketch)}
lib = library(
  ${literal(sketch.targetName)},
  ${list(sources.map(literal))},
  dependencies: dependencies,
  install: true,
)
import('pkgconfig').generate(lib)

# A project that has this one as a subproject gets this from dependency().
lib_dep = declare_dependency(link_with: lib, include_directories: '.')
meson.override_dependency(${literal(sketch.name)}, lib_dep)
`;
}

function executableSample(sketch: ProjectSketch): Record<string, string> {
  const source = `${identifierOf(sketch)}.${sketch.language}`;
  return {
    [source]: EXECUTABLE_SAMPLES[sketch.language](JSON.stringify(`Hello from ${sketch.name}.`)),
    'meson.build': `${executableBuildFile(sketch, [source])}\ntest('runs', program)\n`,
  };
}

function librarySample(sketch: ProjectSketch): Record<string, string> {
  const id = identifierOf(sketch);
  const isC = sketch.language === 'c';
  const [header, source, test] = [
    `${id}.${isC ? 'h' : 'hpp'}`,
    `${id}.${sketch.language}`,
    `${id}_test.${sketch.language}`,
  ];
  const declaration = `int ${id}_add(int a, int b)`;
  return {
    [header]: `#pragma once\n\n${declaration};\n`,
    [source]: `#include "${header}"\n\n${declaration} {\n  return a + b;\n}\n`,
    [test]: `#include "${header}"\n\nint main(${isC ? 'void' : ''}) {\n  return ${id}_add(2, 3) == 5 ? 0 : 1;\n}\n`,
    'meson.build': `${libraryBuildFile(sketch, [source])}
install_headers('${header}')

test('adds', executable('${id}_test', '${test}', dependencies: lib_dep))
`,
  };
}

/** The files of a new project, by name. */
export function projectFiles(sketch: ProjectSketch): Record<string, string> {
  const isLibrary = sketch.type === 'library';
  if (sketch.sources.length === 0) return isLibrary ? librarySample(sketch) : executableSample(sketch);
  return { 'meson.build': (isLibrary ? libraryBuildFile : executableBuildFile)(sketch, sketch.sources) };
}
