import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { int, many, oneOf, str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import { file } from '../files/file.js';
import { includeValue, toIncludeDirectories } from '../files/include-directories.js';
import { sourceValue, toSourceInputs } from '../files/inputs.js';
import { sourceFile } from '../files/source-file.js';
import { linkable, toLibraryInputs, toWholeLibrary } from '../targets/libraries.js';
import { extractedObjects } from '../targets/objects.js';
import { dependency, DependencyObject } from './dependency-object.js';
import { variableTable } from './variables.js';

const ONLY_FOR_D = 'For the D language, so it has no effect.';

const DECLARE_DEPENDENCY = signature({
  doc: 'Bundles what a target needs in order to use a library of this build.',
  returns: 'dep',
  keywords: {
    compile_args: many(str),
    link_args: many(str),
    include_directories: many(includeValue),
    link_with: many(linkable),
    link_whole: many(linkable).since('0.46.0'),
    sources: many(sourceValue).doc('Added to each target that uses it. Generated headers belong here.'),
    objects: many(extractedObjects).since('1.1.0'),
    extra_files: many(oneOf(str, file)).since('1.2.0').doc('Files for an IDE to show.'),
    dependencies: many(dependency),
    version: str.optional().doc("The default is the project's."),
    variables: variableTable.since('0.54.0').doc('For `get_variable()`.'),
    d_module_versions: many(oneOf(str, int)).since('0.62.0').doc(ONLY_FOR_D),
    d_import_dirs: many(includeValue).since('0.62.0').doc(ONLY_FOR_D),
  },
});

export class DeclareDependency {
  @typedKwargs(DECLARE_DEPENDENCY)
  declareDependency(call: BuiltinCall, args: Args<typeof DECLARE_DEPENDENCY>): DependencyObject {
    const { scope } = call;
    const { graph } = call.build;
    const fields = {
      version: args.version ?? scope.info.version,
      compileArgs: args.compile_args,
      linkArgs: args.link_args,
      includeDirectories: toIncludeDirectories(call, args.include_directories),
      linkWith: toLibraryInputs(args.link_with),
      linkWhole: toLibraryInputs(args.link_whole).map((library) => toWholeLibrary(graph, library)),
      sources: toSourceInputs(scope, args.sources),
      objects: args.objects.map(({ input }) => input),
      extraFiles: args.extra_files.map((name) => sourceFile(scope, name).input),
      dependencies: args.dependencies.map(({ node }) => node.id),
      variables: Object.fromEntries(args.variables),
    };
    return new DependencyObject(graph.addDependency(fields, call.span));
  }
}
