import type { BuildTarget, PreprocessTarget } from '../graph/build-target.js';
import { concatMap } from '../graph/lists.js';
import type { Compiler, Language } from '../graph/toolchain.js';
import {
  compileFileArgs,
  depfileOf,
  depfileScanArgs,
  pchCreateArgs,
  pchFileName,
  pchUseArgs,
  preprocessArgs,
} from '../toolchain/flags.js';
import { isAssembly, LANGUAGES } from '../toolchain/languages.js';
import type { Action, Argv, Command } from './action.js';
import { folderSources } from './commands/generated-outputs.js';
import { compileArguments, type CompileContext } from './compile-arguments.js';
import { objectPaths, PrivateNames, type CompiledTarget } from './objects.js';
import { sortSources, sourcePaths, uniteSources, type Unit } from './sources.js';
import type { TargetContext } from './target-context.js';

/** How the sources of one language are compiled, and what each compile waits for. */
interface Recipe {
  readonly compiler: Compiler;
  readonly compile: NonNullable<Action['compile']>;
  readonly implicitInputs: readonly string[];
  readonly orderOnlyInputs: readonly string[];
}

type Needs = Pick<Recipe, 'implicitInputs' | 'orderOnlyInputs'>;

/** With more generated headers than this, the compiles of a target wait for one group and not for each. */
const MOST_LISTED_HEADERS = 8;

/** `from` is absolute, and `output` is as commands name it. */
function addCompile(
  { planner, target }: CompileContext,
  recipe: Recipe,
  verb: string,
  from: string,
  output: string,
): void {
  const { compiler, compile, implicitInputs, orderOnlyInputs } = recipe;
  const { compiler: program, args } = compile;
  const source = planner.relative(from);
  const files = { source, output, depfile: depfileOf(compiler, output) };
  const responseFileAfter = compiler.linker ? program.length : undefined;
  const start: Argv = [program, args];
  // Unlike a spread, concat leaves no spare room in an array that is kept for each source.
  const commands: Command[] = [{ argv: start.concat(compileFileArgs(compiler, files)), responseFileAfter }];
  const scan = depfileScanArgs(compiler, files);
  if (scan) commands.push({ argv: [program, args, ...scan], stdout: files.depfile });
  planner.actions.push({
    description: `${verb} ${output}`,
    role: 'compile',
    target: target.id,
    commands,
    inputs: [source],
    implicitInputs,
    orderOnlyInputs,
    outputs: [output],
    depfile: files.depfile,
    // Cython leaves its output alone when the text would be the same.
    mayKeepOutputs: compiler.language === 'cython',
    compile,
  });
}

function plainRecipe(context: CompileContext, language: Language, needs: Needs): Recipe {
  const compiler = context.compiler(language);
  const program = context.planner.sharedArguments.program(compiler);
  const compile = { language, compiler: program, args: compileArguments(context, compiler) };
  return { compiler, compile, implicitInputs: needs.implicitInputs, orderOnlyInputs: needs.orderOnlyInputs };
}

function withPrecompiledHeader(context: TargetContext<BuildTarget>, plain: Recipe): Recipe {
  const { planner, target } = context;
  const { compiler, compile } = plain;
  const header = target.precompiledHeaders[compiler.language];
  if (header === undefined) return plain;
  const precompiled = planner.relative(`${target.privateDir}/${pchFileName(compiler, header)}`);
  addCompile(
    context,
    { ...plain, compile: { ...compile, args: [...compile.args, ...pchCreateArgs(compiler)] } },
    'Precompiling header',
    header,
    precompiled,
  );
  const args = compileArguments(context, compiler, pchUseArgs(compiler, precompiled));
  return { ...plain, compile: { ...compile, args }, implicitInputs: [...plain.implicitInputs, precompiled] };
}

function needsOf({ planner, target }: CompileContext, folders: readonly string[], headers: readonly string[]): Needs {
  const implicitInputs = [...target.compileDepends.map(({ path }) => path), ...folders].map(planner.relative);
  const members = [...new Set(headers)].map(planner.relative);
  if (members.length <= MOST_LISTED_HEADERS) return { implicitInputs, orderOnlyInputs: members };
  const name = `${planner.relative(target.privateDir)}/meson-internal__headers`;
  planner.groups.push({ name, members });
  return { implicitInputs, orderOnlyInputs: [name] };
}

function translateCython(
  context: TargetContext<BuildTarget>,
  units: readonly Unit[],
  names: PrivateNames,
  needs: Needs,
): readonly Unit[] {
  const language = context.target.cythonLanguage;
  if (language === undefined || !context.target.languages.includes('cython')) return units;
  const recipe = plainRecipe(context, 'cython', needs);
  return units.map((unit) => {
    if (unit.language !== 'cython') return unit;
    const path = `${context.target.privateDir}/${names.from(unit.path, unit.isGenerated, `.${LANGUAGES[language].suffixes[0]}`)}`;
    addCompile(context, recipe, 'Translating Cython source to', unit.path, context.planner.relative(path));
    return { ...unit, path, language, isGenerated: true };
  });
}

/** Plans the objects of a build target. */
export function planCompiles(context: TargetContext<BuildTarget>): CompiledTarget {
  const { planner, target } = context;
  const folders = folderSources(planner, target.sources, target.privateDir);
  const sorted = sortSources(context, folders);
  const inherited = concatMap(
    target.linkWith.concat(target.linkWhole),
    (library) => planner.compiled.get(library.target)?.generatorHeaders ?? [],
  );
  const headerNeeds = needsOf(context, folders, [...sorted.headers, ...inherited]);
  const names = new PrivateNames(target);
  const translated = translateCython(context, sorted.units, names, headerNeeds);
  const { units, included } =
    target.unitySize > 0 ? uniteSources(context, translated) : { units: translated, included: [] };
  const needs = {
    implicitInputs: headerNeeds.implicitInputs,
    orderOnlyInputs: [...headerNeeds.orderOnlyInputs, ...included.map(planner.relative)],
  };

  const privateName = planner.relative(target.privateDir);
  const recipes = new Map<Language, { readonly plain: Recipe; readonly precompiled: Recipe; readonly verb: string }>();
  const objects = units.map(({ path: source, language, isGenerated, origins }) => {
    let recipe = recipes.get(language);
    if (!recipe) {
      const plain = plainRecipe(context, language, needs);
      const verb = `Compiling ${LANGUAGES[language].displayName} object`;
      recipes.set(language, (recipe = { plain, precompiled: withPrecompiledHeader(context, plain), verb }));
    }
    const file = `/${names.from(source, isGenerated, '.o')}`;
    const name = privateName + file;
    const { plain, precompiled, verb } = recipe;
    addCompile(context, plain === precompiled || isAssembly(source) ? plain : precompiled, verb, source, name);
    return { path: target.privateDir + file, name, origins };
  });

  const given = concatMap(target.objects, (input) =>
    input.kind === 'objects' ? objectPaths(planner, input) : sourcePaths(context, input),
  );
  const generatorHeaders = [...new Set([...sorted.generatorHeaders, ...inherited])];
  // Objects among the sources count as the target's own, so that extracting all its objects takes them too.
  const ready = sorted.objects.map((path) => ({ path, name: planner.relative(path), origins: [path] }));
  return { objects: [...ready, ...objects], givenObjects: given, libraries: sorted.libraries, generatorHeaders };
}

export function planPreprocess(context: TargetContext<PreprocessTarget>): void {
  const { planner, target } = context;
  const plain = plainRecipe(context, target.languages[0] ?? 'c', needsOf(context, [], []));
  const recipe = {
    ...plain,
    compile: { ...plain.compile, compiler: [...plain.compile.compiler, ...preprocessArgs(plain.compiler)] },
  };
  const sources = target.sources.flatMap((source) => sourcePaths(context, source));
  for (const [index, output] of target.outputs.entries())
    addCompile(context, recipe, 'Preprocessing', sources[index] ?? '', planner.relative(output));
}
