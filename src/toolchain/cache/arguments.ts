// What a check's arguments mean to the cache.

import { joinPaths } from '../../host/paths.js';
import { Doubt, type Fact, type Snapshot } from './facts.js';
import { anyOf } from './patterns.js';

/** These read what no record would show, write beside the output, or clash with how the record is made. */
const UNTRACEABLE = anyOf(
  /^(?:@|-M|-[xoFH]|-###|-I-$|-wrapper|-+save-temps|-traditional|-+trigraphs|-mllvm)/,
  /^(?:-Wp,(?!-[DU][^,]*$)|-Wa,.*[/@]|-Wl,(?:.*,)?(?:@|-+plugin|-+verbose)|-X(?:clang|preprocessor|assembler))/,
  /^-i(?:nclude-pch|vfsoverlay|framework)/,
  /^-f(?:plugin|pass-plugin|(?:cxx-)?modules?(?:$|[-=])|preprocessed|input-charset|time-report|diagnostics-format)/,
  /^-f(?:(?:cs-)?profile-(?:use|instr-use|sample)|auto-profile|branch-probabilities)/,
);

/** These change which programs and folders the driver picks, or stand for something that only it knows. */
const STEERS = anyOf(
  /^(?:-B|--?specs|--sysroot|-isysroot|--?target|--gcc-|--config|-stdlib=|-resource-dir|-m\w+=native)/,
  /^-f?no-integrated-as$/,
);
const STEERS_LINK = anyOf(
  /^(?:-fuse-ld=|--ld-path=|--?(?:rtlib|unwindlib)=|-fopenmp|-fsanitize=|-flto)/,
  /^-m(?:32|64|x32|thumb|arm|(?:abi|arch|cpu|fpu|float-abi)=)/,
);
const TAKES_NEXT = /^(?:-B|--?specs|--sysroot|-isysroot|-target|--config|-resource-dir)$/;

/** These are covered by the record of the search, or name no file that is read. */
const NAMES_NO_INPUT = /^(?:-[DUILl]|-i(?:system|quote|dirafter)|-f\w+-prefix-map=|-Wp,|-Wl,-(?:rpath|R|L))/;
const NEXT_NAMES_NO_INPUT = /^(?:-[DUIL]|-i(?:system|quote|dirafter)|-Wl,-rpath(?:-link)?)$/;

export function isTraceable(args: readonly string[]): boolean {
  return !args.some((arg) => UNTRACEABLE.test(arg));
}

export function steeringArguments(args: readonly string[], links: boolean): string[] {
  return args.filter(
    (arg, index) => STEERS.test(arg) || (links && STEERS_LINK.test(arg)) || TAKES_NEXT.test(args[index - 1] ?? ''),
  );
}

/** The headers that are read before the source. */
export function forcedIncludes(args: readonly string[]): string[] {
  return args.flatMap((arg, index) => {
    const joined = /^--?(?:include|imacros)=?(.*)/.exec(arg)?.[1];
    return joined === undefined ? [] : [joined || (args[index + 1] ?? '')];
  });
}

/** Whether the argument is a definition, whose text the code can see. In any other, a path only leads to a file. */
export function isDefinition(args: readonly string[], index: number): boolean {
  return /^(?:-Wp,)?-D/.test(args[index] ?? '') || args[index - 1] === '-D';
}

/** The facts of whatever looks like a path in an argument, such as a version script. */
export function namedFiles(snapshot: Snapshot, args: readonly string[], cwd: string): Fact[] {
  const steering = steeringArguments(args, true);
  return args.flatMap((arg, index) => {
    if (!arg.includes('/') || NAMES_NO_INPUT.test(arg) || NEXT_NAMES_NO_INPUT.test(args[index - 1] ?? '')) return [];
    const pieces = arg.startsWith('-') ? arg.split(/[,=]/).map((piece) => piece.replace(/^-[\w-]*/, '')) : [arg];
    return pieces
      .filter((piece) => piece.includes('/'))
      .map((piece) => {
        const path = joinPaths(cwd, piece);
        // Another source would write over the depfile, and nothing says what is read from an unknown folder.
        const isSource = !arg.startsWith('-') && /\.(?:c|cc|cpp|cxx|C|S|s|sx)$/.test(arg);
        if (isSource || (snapshot.status(path)?.kind === 'directory' && !steering.includes(arg))) throw new Doubt();
        return snapshot.observe(path);
      });
  });
}
