import {
  compiler,
  flatten,
  hasArguments,
  listOf,
  Module,
  signature,
  STATIC_LIBRARY_KEYWORDS,
  str,
  targetSource,
  typedKwargs,
  type Args,
  type BuildObject,
  type Call,
  type ModuleDefinition,
  type Value,
} from '../interpreter/module-api.js';

/** Each instruction set, with the argument that turns it on. */
const INSTRUCTION_SETS = {
  mmx: '-mmmx',
  sse: '-msse',
  sse2: '-msse2',
  sse3: '-msse3',
  ssse3: '-mssse3',
  sse41: '-msse4.1',
  sse42: '-msse4.2',
  avx: '-mavx',
  avx2: '-mavx2',
  neon: '-mfpu=neon',
};

const { sources: _sources, ...LIBRARY_KEYWORDS } = STATIC_LIBRARY_KEYWORDS;
const SOURCE_KEYWORDS = Object.fromEntries(
  Object.entries(INSTRUCTION_SETS).map(([name, arg]) => [
    name,
    listOf(targetSource).optional().doc(`The sources to compile with \`${arg}\`.`),
  ]),
);

const CHECK = signature({
  doc: 'Makes a static library for each given instruction set that the compiler has. Gives those libraries, and configuration data with a `HAVE_` entry for each.',
  returns: 'array[array[lib] | cfg_data]',
  positional: { prefix: str },
  keywords: { ...LIBRARY_KEYWORDS, ...SOURCE_KEYWORDS, compiler },
});

class Simd extends Module {
  readonly typeName = 'simd';

  @typedKwargs(CHECK)
  check(call: Call, { prefix, compiler: chosen }: Args<typeof CHECK>): Value {
    const { project, keywords } = call;
    const prober = chosen.prober(call);
    const argsKeyword = `${chosen.node.language}_args`;
    const shared = [...keywords].filter(([name]) => Object.hasOwn(LIBRARY_KEYWORDS, name));
    const candidates = Object.entries(INSTRUCTION_SETS)
      .filter(([name]) => keywords.has(name))
      .map(([name, arg]) => ({ name, arg, check: hasArguments(prober, [arg]) }));

    const libraries: Value[] = [];
    const configuration = project.invoke('configuration_data') as BuildObject;
    for (const { name, arg, check } of candidates) {
      project.log.result(`Compiler supports ${name}`, check.wait());
      if (!check.wait()) continue;
      const description = `The compiler supports ${name}.`;
      project.invokeMethod(configuration, 'set', [`HAVE_${name.toUpperCase()}`, '1'], { description });
      const own = new Map(shared).set(argsKeyword, flatten([keywords.get(argsKeyword) ?? [], arg]));
      libraries.push(project.invoke('static_library', [`${prefix}_${name}`, keywords.get(name) ?? []], own) as Value);
    }
    return [libraries, configuration];
  }
}

export const SIMD_MODULE: ModuleDefinition = {
  doc: 'Compiles sources for single instruction sets. The `features` module does more.',
  since: '0.42.0',
  unstable: true,
  create: () => new Simd(),
};
