// The functions whose results depend on their arguments, or that change the variables.

import { didYouMean } from '../diagnostics/suggest.js';
import { checkStability, MESON_MODULES } from '../interpreter/language/import.js';
import { noticeVersions } from '../values/types.js';
import { flattened, type Argument, type CheckedCall } from './arguments.js';
import { operate } from './operators.js';
import type { ProjectCheck } from './project-check.js';
import { ANY, BOOL, canBe, HOLE, knownValue, shapeOf, STR, textsOf, union, type Shape } from './shape.js';

/** Gives `undefined` for the result that the signature declares. */
type Rule = (check: ProjectCheck, first: Argument, call: CheckedCall) => Shape | undefined;

function knownName({ shape }: Argument): string | undefined {
  const name = knownValue(shape);
  return typeof name === 'string' ? name : undefined;
}

const importModule: Rule = ({ catalog, findings }, argument, { keywords }) => {
  const written = knownName(argument);
  if (written === undefined) return ANY;
  const name = written.replace(/^unstable[-_]/, '');
  const definition = Object.hasOwn(catalog.modules, name) ? catalog.modules[name] : undefined;
  const { span } = argument;
  if (definition) {
    const notices = findings.noticesAt(() => span);
    noticeVersions(definition, `the module '${name}'`, notices);
    findings.catching(() => checkStability(notices, name, definition, name !== written), span);
    return findings.catching(() => catalog.module(definition), span) ?? ANY;
  }
  const required = keywords.get('required');
  if (MESON_MODULES.has(name)) {
    findings.warning(`the module '${name}' is not supported by kaon, so its calls are not checked`, span);
  } else if (argument.isCertain && (!required || knownValue(required.shape) === true)) {
    findings.error(
      `there is no module '${name}'`,
      span,
      didYouMean(name, [...Object.keys(catalog.modules), ...MESON_MODULES]),
    );
  }
  return ANY;
};

const getVariable: Rule = (check, argument, { positional: [, fallback] }) => {
  const name = knownName(argument);
  if (name !== undefined && !fallback && argument.isCertain) return check.read(name, argument.span);
  const shapes = textsOf(argument.shape).map((text) => (text.includes(HOLE) ? ANY : check.find(text)));
  return union([...shapes, fallback?.shape].filter((shape) => shape !== undefined));
};

const setVariable: Rule = ({ variables }, argument, { positional: [, value] }) => {
  const shape = value?.shape ?? ANY;
  const name = knownName(argument);
  if (name !== undefined) return void variables.set(name, shape);
  for (const text of textsOf(argument.shape)) {
    const matches = text.includes(HOLE) ? variables.names().filter((each) => canBe(text, each)) : [];
    for (const each of [text, ...matches]) variables.maybeSet(each, shape);
  }
  return undefined;
};

export const FUNCTION_RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ['import', importModule],
  ['get_variable', getVariable],
  ['set_variable', setVariable],
  ['get_option', ({ options }, { shape, span, isCertain }) => options.get(shape, isCertain ? span : undefined)],
  [
    'is_variable',
    // A project that asks is ready for either answer.
    (check, { shape }) => {
      for (const text of textsOf(shape)) if (!text.includes(HOLE) && !check.find(text)) check.variables.set(text, ANY);
      return BOOL;
    },
  ],
  [
    'unset_variable',
    (check, argument) => {
      const name = knownName(argument);
      if (name === undefined || !argument.isCertain) return undefined;
      check.read(name, argument.span);
      return void check.variables.set(name, undefined);
    },
  ],
  [
    'join_paths',
    (_check, _first, { positional }) =>
      positional
        .flatMap(({ shape }) => flattened(shape))
        .map((part) => (part.every(({ kind }) => kind === 'str') ? part : STR))
        .reduce((path, part) => operate('/', path, part) ?? STR, shapeOf('')),
  ],
]);
