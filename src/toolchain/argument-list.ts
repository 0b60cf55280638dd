import { normalize } from 'node:path';
import type { Compiler } from '../graph/toolchain.js';
import { familyOf } from './families/index.js';

/** Search folders. Those added later go in front, so they win. */
const SEARCH_FOLDER = /^-[IL]./;
/** Only the last of these counts, so earlier ones are dropped. */
const OVERRIDABLE = /^-(?:[ILDU]|isystem)./;
/** Only the first of these counts, so later ones are dropped. */
const ONCE =
  /^(?:-l.|-Wl,-l.|-Wl,-rpath(?:-link)?,.|(?:-[cSE]|-pipe|-pthread|-[fq]openmp|-Wl,--export-dynamic)$)|\.(?:a|so|lib|dll|dylib)$|(?:^|\/)lib.*\.so(?:\.\d+){1,3}$/;
const LIBRARY = /^(?!-Wl,).*\.so(?:\.\d+){0,3}$|^(?:-Wl,)?-l|\.a$/;

/** Parts of the C library. They must match how the C library is linked, so they are never named by path. */
export const C_RUNTIME_LIBRARIES: ReadonlySet<string> = new Set(['m', 'c', 'pthread', 'dl', 'rt', 'execinfo']);

/** A compiler's arguments, ordered and freed of repeats by Meson's rules. Those of NASM and Cython stay as given. */
export class ArgumentList {
  /** The search folders, from the last to the first. */
  private readonly front: string[] = [];
  /** An argument that a later one overrides leaves a gap. */
  private readonly back: (string | undefined)[] = [];
  private readonly positions = new Map<string, number[]>();
  private readonly present = new Set<string>();
  private readonly reorders: boolean;

  constructor(private readonly compiler: Compiler) {
    this.reorders = familyOf(compiler).syntax === 'gcc';
  }

  /** The `-I` and `-L` among these keep their order, and go before all earlier ones. */
  add(args: Iterable<string>): this {
    const { front } = this;
    const start = front.length;
    for (const arg of args) {
      if (!this.reorders) this.back.push(arg);
      else if (SEARCH_FOLDER.test(arg)) {
        this.drop(arg);
        front.push(arg);
      } else if (OVERRIDABLE.test(arg)) {
        this.drop(arg);
        this.append(arg);
      } else if (!this.present.has(arg) || !ONCE.test(arg)) this.append(arg);
    }
    if (front.length > start + 1) for (const folder of front.splice(start).reverse()) front.push(folder);
    return this;
  }

  /** Appends without moving or dropping anything, but for an absolute path to a library that is already there. */
  addInPlace(args: Iterable<string>): this {
    for (const arg of args) {
      if (arg.startsWith('/')) this.add([arg]);
      else this.append(arg);
    }
    return this;
  }

  /** For the link arguments of a dependency: its `-L` and `-l` go last and stay together. */
  addKeepingLibraries(args: readonly string[]): this {
    if (args.length === 0) return this;
    const staysInPlace = (arg: string): boolean =>
      /^-[lL]./.test(arg) && !C_RUNTIME_LIBRARIES.has(arg.replace(/^-l/, ''));
    return this.add(args.filter((arg) => !staysInPlace(arg))).addInPlace(args.filter(staysInPlace));
  }

  private drop(arg: string): void {
    const positions = this.positions.get(arg);
    if (!positions) return;
    for (const position of positions) this.back[position] = undefined;
    this.positions.delete(arg);
  }

  private append(arg: string): void {
    if (OVERRIDABLE.test(arg)) {
      const positions = this.positions.get(arg);
      if (positions) positions.push(this.back.length);
      else this.positions.set(arg, [this.back.length]);
    } else this.present.add(arg);
    this.back.push(arg);
  }

  /** The arguments for a compile: `-isystem` is dropped for the folders that the compiler searches anyway. */
  toCompileArgs(): string[] {
    const args = [...new Set(this.front.toReversed())].concat(this.back.filter((arg) => arg !== undefined));
    if (!this.back.some((arg) => arg?.startsWith('-isystem'))) return args;
    const isDefault = (folder = ''): boolean =>
      this.compiler.systemIncludeDirs.includes(normalize(folder).replace(/(?<=.)\/$/, ''));
    return args.filter((arg, index) => {
      if (arg === '-isystem') return !isDefault(args[index + 1]);
      if (arg.startsWith('-isystem')) return !isDefault(arg.replace(/^-isystem=?/, ''));
      return args[index - 1] !== '-isystem' || !isDefault(arg);
    });
  }

  /** The arguments for a link: the libraries form a group, so that their order does not matter. */
  toLinkArgs(): string[] {
    const args = this.toCompileArgs();
    const first = args.findIndex((arg) => LIBRARY.test(arg));
    const last = args.findLastIndex((arg) => LIBRARY.test(arg));
    if (first === last) return args;
    return args.toSpliced(last + 1, 0, '-Wl,--end-group').toSpliced(first, 0, '-Wl,--start-group');
  }
}
