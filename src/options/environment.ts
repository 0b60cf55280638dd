import type { Environment } from '../host/host.js';

/** The variable that names each tool, by the tool's name in a machine file's `[binaries]`. */
export const TOOL_VARIABLES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    c: 'CC',
    cpp: 'CXX',
    cython: 'CYTHON',
    nasm: 'NASM',
    rust: 'RUSTC',
    rust_ld: 'RUSTC_LD',
    rust_wrapper: 'RUSTC_WRAPPER',
    rustdoc: 'RUSTDOC',
    c_ld: 'CC_LD',
    cpp_ld: 'CXX_LD',
    ar: 'AR',
    as: 'AS',
    ld: 'LD',
    nm: 'NM',
    objcopy: 'OBJCOPY',
    objdump: 'OBJDUMP',
    ranlib: 'RANLIB',
    readelf: 'READELF',
    size: 'SIZE',
    strings: 'STRINGS',
    strip: 'STRIP',
    windres: 'WINDRES',
    cmake: 'CMAKE',
    make: 'MAKE',
    qmake: 'QMAKE',
    'pkg-config': 'PKG_CONFIG',
    'llvm-config': 'LLVM_CONFIG',
  }),
);

export interface FlagVariables {
  readonly compile: readonly string[];
  /** Present when the compiler also links. */
  readonly link?: string;
}

/** The variables that give each language's default arguments. */
export const FLAG_VARIABLES: Readonly<Record<string, FlagVariables>> = {
  rust: { compile: ['RUSTFLAGS'] },
  c: { compile: ['CFLAGS', 'CPPFLAGS'], link: 'LDFLAGS' },
  cpp: { compile: ['CXXFLAGS', 'CPPFLAGS'], link: 'LDFLAGS' },
  cython: { compile: ['CYTHONFLAGS'] },
};

/** Variables that set an option, each with what parts its folders. */
export const PATH_VARIABLES = [
  { variable: 'PKG_CONFIG_PATH', option: 'pkg_config_path', separator: /:/ },
  { variable: 'CMAKE_PREFIX_PATH', option: 'cmake_prefix_path', separator: /[:;]/ },
] as const;

/** The variables that a build folder remembers from its first setup. */
export function captureEnvironment(env: Environment): Record<string, string> {
  const names = [
    ...TOOL_VARIABLES.values(),
    ...Object.values(FLAG_VARIABLES).flatMap(({ compile, link }) => [...compile, ...(link ? [link] : [])]),
    ...PATH_VARIABLES.map(({ variable }) => variable),
  ];
  const captured: Record<string, string> = {};
  for (const name of names.flatMap((plain) => [plain, `${plain}_FOR_BUILD`])) {
    const value = env[name];
    if (value !== undefined) captured[name] = value;
  }
  return captured;
}
