// A module that compiles text files into a program. Once compiled: kaon setup --module assets-module.js BUILDDIR project
import {
  BuildError,
  handle,
  Module,
  oneOf,
  signature,
  str,
  typedKwargs,
  type Args,
  type Call,
  type ModuleTable,
  type Value,
} from 'kaon-build';

const EMBED = signature({
  doc: 'Makes a dependency that gives the header `NAME.h`, which has the text of a file as the C string `NAME`.',
  returns: 'dep',
  positional: { input: oneOf(str, handle('file')) },
  keywords: {
    name: str
      .check((name) => (/^[A-Za-z_]\w*$/.test(name) ? undefined : 'must be a C identifier'))
      .doc('The name of the header and of the variable.'),
  },
});

class Assets extends Module {
  readonly typeName = 'assets';

  @typedKwargs(EMBED)
  embed({ project }: Call, { input, name }: Args<typeof EMBED>): Value | undefined {
    const path = typeof input === 'string' ? input : String(project.invokeMethod(input, 'full_path'));
    const text = project.readText(path);
    if (text === undefined) throw new BuildError(`there is no file '${path}'`, { argument: 0 });

    const escapes = Array.from(new TextEncoder().encode(text), (byte) => `\\${byte.toString(8)}`);
    project.writeFile(`${name}.h`, `static const char ${name}[] = "${escapes.join('')}";\n`);
    return project.invoke('declare_dependency', [], { include_directories: '.' });
  }
}

export default {
  assets: { doc: 'Compiles files into programs.', create: () => new Assets() },
} satisfies ModuleTable;
