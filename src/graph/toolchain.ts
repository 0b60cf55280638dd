/** The machine that runs the build, or the one that runs what is built. Outside a cross build they share tools and options. */
export type MachineRole = 'build' | 'host';

/** A machine, in the words that `host_machine` uses. */
export interface Machine {
  readonly system: string;
  readonly cpuFamily: string;
  readonly cpu: string;
  readonly endian: 'little' | 'big';
  readonly kernel?: string;
  readonly subsystem?: string;
}

export type Language = 'c' | 'cpp' | 'nasm' | 'cython' | 'rust';

export interface Linker {
  /** As `get_linker_id()` gives it: `ld.bfd`, `ld.gold`, `ld.lld` or `ld.mold`. */
  readonly id: string;
  readonly version: string;
  /** What makes the compiler use this linker, such as `-fuse-ld=lld`. */
  readonly selectArgs: readonly string[];
}

/** What a Rust compiler says of itself. */
export interface RustInstallation {
  /** The target that it builds for. */
  readonly triple: string;
  /** The target that it runs on. */
  readonly hostTriple: string;
  /** What `--print cfg` gives: `unix`, `target_os="linux"` and so on. */
  readonly cfg: readonly string[];
  readonly sysroot: string;
  /** Where the standard library is. */
  readonly libraryDir: string;
  /** The compiler itself, when its command is only rustup's stand-in for it. */
  readonly rustc?: readonly string[];
  /** The commands of its sister tools, with the compiler's own arguments. Absent when not installed. */
  readonly rustdoc?: readonly string[];
  readonly clippy?: readonly string[];
}

/** The compiler of one language for one machine. */
export interface Compiler {
  readonly language: Language;
  /** As `get_id()` gives it. */
  readonly id: string;
  readonly version: string;
  /** The first line of `--version`. */
  readonly fullVersion: string;
  /** What goes before the command when compiling, such as `ccache`. */
  readonly launcher: readonly string[];
  readonly command: readonly string[];
  readonly linker?: Linker;
  /** The folders that it searches for `<header>` unasked. Naming one with `-isystem` would upset their order. */
  readonly systemIncludeDirs: readonly string[];
  /** Of a C++ compiler. `hardened` says that the library's assertions are on without being asked for. */
  readonly standardLibrary?: { readonly name: 'stdc++' | 'c++'; readonly hardened: boolean };
  readonly rust?: RustInstallation;
}

/** The tools that build for one machine. */
export interface Toolchain {
  readonly machine: Machine;
  readonly compilers: Readonly<Partial<Record<Language, Compiler>>>;
  /** What makes static libraries: the command, and its flags for a full and for a thin archive. */
  readonly archiver?: { readonly command: readonly string[]; readonly flags: string; readonly thinFlags: string };
  /** What a C program needs when it links with a Rust `staticlib`. Absent when the build has none. */
  readonly rustSystemLibraries?: readonly string[];
  /** The command that strips programs. */
  readonly strip: readonly string[];
  /** The command that lists symbols. */
  readonly nm: readonly string[];
  /** Whether this machine's programs cannot run directly on the build machine. */
  readonly needsExeWrapper: boolean;
  /** The command that runs this machine's programs, such as an emulator. */
  readonly exeWrapper?: readonly string[];
  /** The `sys_root` property of the machine file. */
  readonly sysRoot?: string;
}
