import type { Machine } from '../../../interpreter/module-api.js';

/** A compiler argument that takes the place of earlier ones, as in the `args` of `features.new()`. */
export interface ReplacingArgument {
  readonly val: string;
  readonly match: string;
  readonly mfilter?: string;
}

/** What `runtime/kaon_cpu.c` reads: Linux's auxiliary vector, or on x86 the registers of CPUID and XCR0. */
type Word =
  | 'HWCAP'
  | 'HWCAP2'
  | 'LEAF1_ECX'
  | 'LEAF1_EDX'
  | 'LEAF7_EBX'
  | 'LEAF7_ECX'
  | 'LEAF7_EDX'
  | 'LEAF7_1_EAX'
  | 'EXTENDED_ECX'
  | 'XCR0';

/** One thing that a CPU may have: how to compile for it, and how to find it at run time. */
export interface Extension {
  readonly name: string;
  readonly implies?: readonly string[];
  readonly args?: readonly (string | ReplacingArgument)[];
  /** A preprocessor condition that holds when the compiler may use it. A mere sum of others has none. */
  readonly condition?: string;
  /** C statements that use it. They may read and write `float *data`. */
  readonly probe?: string;
  /** The bits that report it, in one or two words. */
  readonly bits?: Readonly<Partial<Record<Word, readonly number[]>>>;
  /** It is too small to be a target of its own, and joins the `group` of the feature that implies it. */
  readonly minor?: boolean;
}

export interface Architecture {
  /** The values of `cpu_family()` that it covers. */
  readonly families: readonly string[];
  /** In order of rising interest, so each comes after those that it implies. */
  extensions(machine: Machine): readonly Extension[];
  /** The features that every CPU of this kind has. */
  minimum(machine: Machine): readonly string[];
  /** What the probes need above them, such as headers. */
  readonly preamble?: string;
  /** Makes the compiler use all that the build machine's CPU has. */
  readonly nativeArgument: string;
  /** Undoes earlier arguments, for the code that has to run on any CPU. */
  plainArguments(machine: Machine): readonly string[];
  /** Joins a target's `-march` with the user's `-march` or `-mcpu`, where the syntax has room for both. */
  mergeSelectors?(target: string, user: string): string | undefined;
}

/** Stands for machines that the catalogue does not know. They get the baseline alone. */
export const UNKNOWN_ARCHITECTURE: Architecture = {
  families: [],
  extensions: () => [],
  minimum: () => [],
  nativeArgument: '-march=native',
  plainArguments: () => [],
};

/** An `-march`, `-mcpu` or `-mfpu` that replaces the earlier one of its kind. */
export function replacing(argument: string): ReplacingArgument {
  return { val: argument, match: argument.slice(0, argument.indexOf('=') + 1) };
}
