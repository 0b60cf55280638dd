import { signature } from '../../values/signature.js';
import { bigInt, bool, choice, many, oneOf, str } from '../../values/types.js';
import { dependency } from '../dependencies/dependency-object.js';
import { file } from '../files/file.js';
import { sourceValue } from '../files/inputs.js';
import { buildOutput } from '../files/target-object.js';
import { required } from '../project/feature-option.js';
import { CHECK_KEYWORDS, prefix, PREFIX_KEYWORDS } from './check-keywords.js';

const mustHold = required
  .default(false)
  .doc('Whether a negative answer is an error. A disabled feature skips the check.');
const REQUIRED = { required: mustHold.since('1.3.0') };
const DECLARATION = { returns: 'bool', keywords: { ...PREFIX_KEYWORDS, ...REQUIRED } } as const;
const HEADER = { returns: 'bool', keywords: { ...PREFIX_KEYWORDS, required: mustHold.since('0.50.0') } } as const;
const CODE = {
  positional: { code: oneOf(str, file) },
  keywords: {
    ...CHECK_KEYWORDS,
    name: str.default('').doc('What to call the check in the output. Without it, nothing is printed.'),
    werror: bool.default(false).since('1.3.0').doc('Makes warnings fail the check.'),
    required: mustHold.since('1.5.0'),
  },
} as const;

export const GET_ID = signature({
  doc: 'The kind of compiler: `gcc`, `clang`, `nasm`, `yasm` or `cython`.',
  returns: 'str',
});
export const GET_LINKER_ID = signature({
  doc: 'The kind of linker: `ld.bfd`, `ld.gold`, `ld.lld` or `ld.mold`.',
  returns: 'str',
  since: '0.53.0',
});
export const VERSION = signature({ doc: "The compiler's version.", returns: 'str' });
export const CMD_ARRAY = signature({
  doc: 'The command that starts the compiler, with its launcher.',
  returns: 'array[str]',
});
export const GET_ARGUMENT_SYNTAX = signature({
  doc: 'The style of its command line: `gcc`, or `other`.',
  returns: 'str',
  since: '0.49.0',
});
export const SYMBOLS_HAVE_UNDERSCORE_PREFIX = signature({
  doc: 'Whether the symbol of a C name starts with an added underscore.',
  returns: 'bool',
});

export const COMPILES = signature({ ...CODE, doc: 'Whether the code compiles.', returns: 'bool' });
export const LINKS = signature({
  ...CODE,
  doc: "Whether the code compiles and links. A file in another of the project's languages is compiled as that.",
  returns: 'bool',
});
export const RUN = signature({ ...CODE, doc: 'Builds the code and runs it.', returns: 'runresult' });

export const HAS_HEADER = signature({
  ...HEADER,
  doc: 'Whether the header exists, even if it does not compile.',
  positional: { header: str },
});
export const CHECK_HEADER = signature({
  ...HEADER,
  doc: 'Whether the header exists and compiles.',
  positional: { header: str },
  since: '0.47.0',
});
export const HAS_HEADER_SYMBOL = signature({
  ...HEADER,
  doc: 'Whether the header declares a function, variable, macro or type of this name.',
  positional: { header: str, symbol: str },
});
export const HAS_FUNCTION = signature({
  ...DECLARATION,
  doc: 'Whether the function can be linked, or is built into the compiler. Stubs of the C library do not count.',
  positional: { name: str },
});
export const HAS_TYPE = signature({ ...DECLARATION, doc: 'Whether the type exists.', positional: { type: str } });
export const HAS_MEMBER = signature({
  ...DECLARATION,
  doc: 'Whether the type has this member.',
  positional: { type: str, member: str },
});
export const HAS_MEMBERS = signature({
  ...DECLARATION,
  doc: 'Whether the type has all these members.',
  positional: { type: str },
  rest: str,
  minRest: 1,
});

export const GET_DEFINE = signature({
  doc: 'What a macro expands to, with neighbouring string literals joined; empty when it is not defined.',
  returns: 'str',
  positional: { name: str },
  keywords: PREFIX_KEYWORDS,
  since: '0.40.0',
});
export const HAS_DEFINE = signature({
  doc: 'Whether a macro is defined.',
  returns: 'bool',
  positional: { name: str },
  keywords: PREFIX_KEYWORDS,
  since: '1.3.0',
});

export const SIZEOF = signature({
  doc: 'The size of a type in bytes, or -1 when there is no such type.',
  returns: 'int',
  positional: { type: str },
  keywords: PREFIX_KEYWORDS,
});
export const ALIGNMENT = signature({
  doc: 'The alignment of a type in bytes.',
  returns: 'int',
  positional: { type: str },
  keywords: { args: CHECK_KEYWORDS.args, dependencies: CHECK_KEYWORDS.dependencies, prefix },
});
export const COMPUTE_INT = signature({
  doc: 'The value of an integer expression. In a cross build it must be a constant.',
  returns: 'int',
  positional: { expression: str },
  keywords: {
    ...PREFIX_KEYWORDS,
    low: bigInt.optional().doc('With `high`, in a cross build: the least value that is no error.'),
    high: bigInt.optional().doc('With `low`, in a cross build: the greatest value that is no error.'),
    guess: bigInt.optional().doc('A value that is accepted even outside those limits.'),
  },
  since: '0.40.0',
});

export const HAS_ARGUMENT = signature({
  doc: 'Whether the compiler accepts an argument.',
  returns: 'bool',
  positional: { argument: str },
  keywords: REQUIRED,
});
export const HAS_MULTI_ARGUMENTS = signature({
  doc: 'Whether the compiler accepts these arguments together.',
  returns: 'bool',
  rest: str,
  keywords: REQUIRED,
  since: '0.37.0',
});
export const GET_SUPPORTED_ARGUMENTS = signature({
  doc: 'Those of the arguments that the compiler accepts, each on its own.',
  returns: 'array[str]',
  rest: str,
  keywords: {
    checked: choice('off', 'warn', 'require')
      .default('off')
      .since('0.59.0')
      .doc('Whether an argument that is refused gives nothing, a warning or an error.'),
  },
  since: '0.43.0',
});
export const FIRST_SUPPORTED_ARGUMENT = signature({
  doc: 'An array of the first argument that the compiler accepts, or an empty one.',
  returns: 'array[str]',
  rest: str,
});
export const HAS_LINK_ARGUMENT = signature({
  ...HAS_ARGUMENT,
  doc: 'Whether linking accepts an argument without a warning.',
  since: '0.46.0',
});
export const HAS_MULTI_LINK_ARGUMENTS = signature({
  ...HAS_MULTI_ARGUMENTS,
  doc: 'Whether linking accepts these arguments together.',
  since: '0.46.0',
});
export const GET_SUPPORTED_LINK_ARGUMENTS = signature({
  doc: 'Those of the arguments that linking accepts, each on its own.',
  returns: 'array[str]',
  rest: str,
  since: '0.46.0',
});
export const FIRST_SUPPORTED_LINK_ARGUMENT = signature({
  ...FIRST_SUPPORTED_ARGUMENT,
  doc: 'An array of the first argument that linking accepts, or an empty one.',
  since: '0.46.0',
});

export const HAS_FUNCTION_ATTRIBUTE = signature({
  doc: 'Whether the compiler has an `__attribute__`, such as `noreturn` or `visibility:hidden`.',
  returns: 'bool',
  positional: { name: str },
  keywords: REQUIRED,
  since: '0.48.0',
});
export const GET_SUPPORTED_FUNCTION_ATTRIBUTES = signature({
  doc: 'Those of the attributes that the compiler has.',
  returns: 'array[str]',
  rest: str,
  since: '0.48.0',
});

export const PREPROCESS = signature({
  doc: 'Preprocesses sources at build time, with the arguments that compiling them would have. Gives one file for each.',
  returns: 'array[custom_idx]',
  rest: sourceValue,
  minRest: 1,
  keywords: {
    output: str
      .default('@PLAINNAME@.i')
      .doc("Each file's name. `@PLAINNAME@` is the source's name, and `@BASENAME@` that without its suffix."),
    compile_args: many(str),
    include_directories: CHECK_KEYWORDS.include_directories,
    dependencies: many(dependency).since('1.1.0'),
    depends: many(buildOutput).since('1.4.0').doc('Targets to build first.'),
  },
  since: '0.64.0',
});
