import { BuildError, type Span } from '../diagnostics/diagnostic.js';
import type { OptionValue } from '../graph/project.js';
import type { Host } from '../host/host.js';
import { readText } from '../host/text.js';
import type { FunctionCall, Statement } from '../parser/ast.js';
import { parseOrThrow } from '../parser/parse.js';
import { bindArguments, type Invocation } from '../values/bind.js';
import { signature, type Args } from '../values/signature.js';
import { bool, choice, dictOf, int, listOf, oneOf, str } from '../values/types.js';
import { isDict } from '../values/value.js';
import { isReservedName } from './builtin-options.js';
import { evaluateConstant } from './constant.js';
import { readOptionValue, type Deprecation, type OptionDefinition } from './definition.js';

export const OPTION = signature({
  doc: 'Declares an option of the project. It can stand only in `meson.options` or `meson_options.txt`.',
  positional: { name: str },
  keywords: {
    type: choice('string', 'boolean', 'combo', 'integer', 'array', 'feature'),
    value: oneOf(str, bool, int, listOf(str)).optional().doc('The default.'),
    description: str.optional(),
    choices: listOf(str).optional().doc('The values of a `combo`, or the items that an `array` may hold.'),
    min: int.optional(),
    max: int.optional(),
    yield: bool.default(false).since('0.45.0').doc("In a subproject, take the value of the main project's option."),
    deprecated: oneOf(bool, str.since('0.63.0'), listOf(str), dictOf(str))
      .default(false)
      .since('0.60.0')
      .doc('`true`, the name of its successor, its deprecated values, or those with their successors.'),
  },
});

type OptionArgs = Args<typeof OPTION>;

/** Hears of each use of something that has a version. */
export interface OptionFileNotices {
  newFeature(what: string, since: string, span: Span): void;
  deprecated(what: string, since: string, advice: string | undefined, span: Span): void;
}

const KEYWORD_TYPES = { choices: ['combo', 'array'], min: ['integer'], max: ['integer'] };

function unstatedDefault({ type, choices = [] }: OptionArgs): OptionValue {
  return { string: '', boolean: true, combo: choices[0] ?? '', integer: 1, array: choices, feature: 'auto' }[type];
}

function checkArguments(call: Invocation, { name, type, value, choices }: OptionArgs): void {
  if (!/^[\w-]*$/.test(name)) {
    throw new BuildError("an option's name may have only letters, digits, '_' and '-'", { argument: 0 });
  }
  if (isReservedName(name)) throw new BuildError(`the name '${name}' is kept for built-in options`, { argument: 0 });
  for (const [argument, types] of Object.entries(KEYWORD_TYPES)) {
    if (!call.keywords.has(argument) || types.includes(type)) continue;
    throw new BuildError(`an option of type '${type}' has no keyword argument '${argument}'`, { argument });
  }
  if (type === 'combo' && !choices?.length) throw new BuildError("an option of type 'combo' needs some 'choices'");
  if (typeof value !== 'string') return;
  if (type === 'array' && !value.startsWith('[')) {
    throw new BuildError("the value of an option of type 'array' must be an array", { argument: 'value' });
  }
  const since = { boolean: '1.1.0', integer: '1.1.0', array: '1.3.0' }[type as string];
  if (since) call.usesDeprecated(`a string as the value of an option of type '${type}'`, since, 'drop the quotes');
}

function define(node: FunctionCall, notices: OptionFileNotices | undefined): OptionDefinition {
  const { span } = node;
  const call: Invocation = {
    name: 'option',
    positional: node.positional.map((argument) => evaluateConstant(argument)),
    keywords: new Map(node.keywords.map(({ key, value }) => [key.name, evaluateConstant(value)])),
    usesNewFeature: (what, since) => notices?.newFeature(what, since, span),
    usesDeprecated: (what, since, advice) => notices?.deprecated(what, since, advice, span),
    usesAccident: () => {},
    usesExtension: () => {},
  };
  const args = bindArguments(OPTION, call) as OptionArgs;
  checkArguments(call, args);
  const { name, type, choices, min, max, deprecated } = args;
  const definition: OptionDefinition = {
    ...{ name, type, choices, min, max, span },
    section: 'user',
    description: args.description || name,
    default: args.value ?? unstatedDefault(args),
    yields: args.yield,
    deprecated: (isDict(deprecated) ? Object.fromEntries(deprecated) : deprecated) as Deprecation,
  };
  return { ...definition, default: readOptionValue(definition, definition.default) };
}

/** The option file of the project in this folder, if it has one. */
export function findOptionFile(host: Host, sourceDir: string): string | undefined {
  const paths = ['meson.options', 'meson_options.txt'].map((name) => `${sourceDir}/${name}`);
  const [first, second] = paths.filter((path) => host.status(path));
  if (first === undefined || second === undefined) return first;
  if (host.realPath(first) === host.realPath(second)) return second;
  throw new BuildError('the project has both meson.options and meson_options.txt', {
    notes: ['remove one, or make it a link to the other'],
  });
}

/** Reads one statement of an option file. */
export function readOption(node: Statement, notices?: OptionFileNotices): OptionDefinition {
  if (node.kind !== 'call' || node.callee.name !== 'option') {
    const message = node.kind === 'invalid' ? node.message : 'an option file may hold only calls of option()';
    throw new BuildError(message, { span: node.span });
  }
  try {
    return define(node, notices);
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    const { argument } = error.blame;
    const keyword = node.keywords.find(({ key }) => key.name === argument);
    throw error.locate((typeof argument === 'number' ? node.positional[argument] : keyword?.key)?.span ?? node.span);
  }
}

export function readOptionFile(host: Host, path: string, notices?: OptionFileNotices): OptionDefinition[] {
  return parseOrThrow(readText(host, path) ?? '', path).statements.map((node) => readOption(node, notices));
}
