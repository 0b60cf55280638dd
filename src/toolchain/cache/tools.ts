// The programs, other than compilers, whose answers are known to rest on nothing but what is listed here.

import { basename, delimiter, isAbsolute } from 'node:path';
import type { Environment } from '../../host/host.js';
import { digest, Doubt, type Ground, type Snapshot } from './facts.js';
import { ProgramFacts, scriptText } from './programs.js';

type Grounding = (snapshot: Snapshot, argv: readonly string[], env: Environment) => Ground;

/** pkgconf reads its default folders from a file here, if there is one for the name that it was run by. */
const PERSONALITY_FOLDERS = ['/etc', '/usr/share', '/usr/lib', '/usr/local/etc', '/usr/local/share'].map(
  (prefix) => `${prefix}/pkgconfig/personality.d`,
);

function filesIn(snapshot: Snapshot, folder: string): string[] {
  return snapshot.host.list(folder).map((name) => `${folder}/${name}`);
}

/** A package may be provided by any `.pc` file on the path, so all of them count. */
function packageFiles(snapshot: Snapshot, program: string, env: Environment): Ground {
  const usual = (): string =>
    snapshot.once(`pc_path ${program}`, () => {
      const { status, stdout } = snapshot.host.run({ argv: [program, '--variable=pc_path', 'pkg-config'], env: {} });
      if (status !== 0 || stdout.trim() === '') throw new Doubt();
      return stdout.trim();
    });
  const path = [env['PKG_CONFIG_PATH'] ?? '', env['PKG_CONFIG_LIBDIR'] || usual()].join(delimiter);
  return snapshot.once(`packages ${path}`, () => {
    const folders = path.split(delimiter).filter((folder) => folder !== '');
    if (!folders.every(isAbsolute)) throw new Doubt();
    const packages = folders.flatMap((folder) => filesIn(snapshot, folder)).filter((file) => file.endsWith('.pc'));
    if (packages.some((file) => /^Requires.*\.pc\b/m.test(scriptText(snapshot, file) ?? ''))) throw new Doubt();
    const personalities = PERSONALITY_FOLDERS.flatMap((folder) => filesIn(snapshot, folder));
    return [
      ...[...folders, ...PERSONALITY_FOLDERS].map((folder) => snapshot.listing(folder)),
      ...[...packages, ...personalities].map((file) => snapshot.observe(file)),
    ];
  });
}

const PLAIN_QUERY = /^(?:--(?:modversion|cflags|libs|static|print-variables|(?:define-)?variable=.*)|[^-/][^/]*)$/;

const pkgConfig: Grounding = (snapshot, [program = '', ...args], env) => {
  if (!args.every((arg) => PLAIN_QUERY.test(arg)) || args.some((arg) => arg.includes('.pc'))) throw new Doubt();
  return packageFiles(snapshot, program, env);
};

const versionOnly: Grounding = (_, argv) => {
  if (argv.length !== 2 || argv[1] !== '--version') throw new Doubt();
  return [];
};

/** The one script of CMake's that may be remembered, as it reads nothing. */
export const DESCRIBE_CMAKE = 'message(STATUS "${CMAKE_VERSION} ${CMAKE_ROOT}")\n';

const cmake: Grounding = (_, [, flag, script = '', ...rest]) => {
  if (flag !== '-P' || rest.length > 0 || !script.endsWith(`-${digest(DESCRIBE_CMAKE)}.cmake`)) throw new Doubt();
  return [];
};

/** By the name of the binary itself, once links are followed. */
const TOOLS: readonly (readonly [RegExp, Grounding])[] = [
  [/(?:^|-)(?:pkgconf|pkg-config)$/, pkgConfig],
  [/^cmake$/, cmake],
  [/^nasm$/, versionOnly],
];

/** Throws a doubt for any other program. A script in a tool's place may choose its answer in ways of its own. */
export function knownTool(snapshot: Snapshot, argv: readonly string[], env: Environment): () => Ground[] {
  const { host } = snapshot;
  const [name = ''] = argv;
  const grounding = snapshot.once(`tool ${name}`, () => {
    const path = snapshot.program(name, host.cwd) ?? '/';
    const known = TOOLS.find(([pattern]) => pattern.test(basename(host.realPath(path))))?.[1];
    const isRelative = name.includes('/') && !isAbsolute(name);
    if (!known || isRelative || scriptText(snapshot, path) !== undefined) throw new Doubt();
    return known;
  });
  return () => {
    const program = snapshot.once(`program ${name}`, () => {
      const programs = new ProgramFacts(snapshot, host.cwd);
      programs.addProgram(name);
      return [...programs.facts];
    });
    return [program, grounding(snapshot, argv, env)];
  };
}
