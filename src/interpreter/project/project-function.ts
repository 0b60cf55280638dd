import { basename, isAbsolute, join } from 'node:path';
import { BuildError, pointSpan } from '../../diagnostics/diagnostic.js';
import { readText } from '../../host/text.js';
import { optionSettings, toAssignments, type OptionSettings } from '../../options/assignment.js';
import { findOptionFile, readOptionFile } from '../../options/option-file.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { listOf, many, oneOf, str } from '../../values/types.js';
import { isDict } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';
import { CARGO_PROJECTS } from '../cargo/cargo-projects.js';
import { addLanguages } from '../compiler/languages.js';
import { file, type FileObject } from '../files/file.js';
import { sourceFile } from '../files/source-file.js';
import { VersionWarnings } from '../version-warnings.js';
import { assertMesonVersion, ProjectStart } from './evaluate-project.js';
import { Subprojects } from './subprojects.js';

const PROJECT = signature({
  doc: "Names the project and its languages. It must be the first statement of a project's top build file.",
  positional: { name: str.check((name) => (name.includes(':') ? "must not contain ':'" : undefined)) },
  rest: str,
  keywords: {
    version: oneOf(str, listOf(file)).default('undefined').doc('The version, or a file whose one line is that.'),
    meson_version: str.default('').doc('A condition such as `>=1.1`. Features outside it get a warning.'),
    default_options: optionSettings.doc('Values for the options that the user has not set.'),
    license: many(str).doc('Names of licences, best as SPDX expressions.'),
    license_files: many(str).since('1.1.0').doc('Installed with the dependency manifest.'),
    subproject_dir: str
      .check((path) =>
        isAbsolute(path) || path.startsWith('.') || path.includes('..')
          ? "must be relative, with no '..' and no leading '.'"
          : undefined,
      )
      .default('subprojects')
      .doc('The folder that holds the subprojects and wraps.'),
  },
});

function readVersion(call: BuiltinCall, given: string | readonly FileObject[]): string {
  if (typeof given === 'string') return given;
  const [source, extra] = given;
  if (!source || extra) throw new BuildError('the version must be a string or one file', { argument: 'version' });
  call.build.graph.buildFiles.add(source.path);
  const line = readText(call.build.host, source.path)?.replace(/\n$/, '');
  if (line !== undefined && !line.includes('\n')) return line;
  throw new BuildError(`the file '${basename(source.path)}' must hold exactly one line`, { argument: 'version' });
}

function settleOptions(call: BuiltinCall, defaults: OptionSettings): void {
  const { scope, build } = call;
  const { id, subproject, sourceDir } = scope.place;
  const warnings = scope.state.get(VersionWarnings);
  const path = findOptionFile(build.host, sourceDir);
  if (path !== undefined) build.graph.buildFiles.add(path);
  if (path?.endsWith('/meson.options')) warnings.newFeature('the file name meson.options', '1.1', pointSpan(path, 1));
  const { callerDefaults, forced } = scope.state.get(ProjectStart);
  build.options.addProject({
    ...{ id, subproject, sourceDir, callerDefaults, forced },
    definitions: path === undefined ? [] : readOptionFile(build.host, path, warnings),
    defaults: toAssignments(defaults, call.spanOf('default_options')),
  });
}

/** The signature cannot warn of these, as they are read together with the `meson_version` that they are held to. */
function noticeVersions(call: BuiltinCall): void {
  const { keywords } = call;
  if (typeof (keywords.get('version') ?? '') !== 'string') call.usesNewFeature('a version file', '0.57.0', 'version');
  if (keywords.has('license_files')) call.usesNewFeature('license_files', '1.1.0', 'license_files');
  if (isDict(keywords.get('default_options'))) {
    call.usesNewFeature('default_options as a dictionary', '1.2.0', 'default_options');
  }
}

export class ProjectFunction {
  @typedKwargs(PROJECT)
  project(call: BuiltinCall, args: Args<typeof PROJECT>): void {
    const { scope, build } = call;
    const start = scope.state.get(ProjectStart);
    if (start.declared) {
      throw new BuildError('project() can be called only once', {
        notes: [{ message: 'the first call is here', span: scope.info.span }],
      });
    }
    start.declared = true;
    if (args.meson_version !== '') assertMesonVersion(args.meson_version);
    scope.targetedVersion = args.meson_version;
    scope.info = {
      span: call.span,
      name: args.name,
      version: readVersion(call, args.version),
      licenses: args.license,
      licenseFiles: args.license_files.map((name) => sourceFile(scope, name).path),
      mesonVersion: args.meson_version,
    };
    noticeVersions(call);
    settleOptions(call, args.default_options);
    build.reporter.status(`Project name: ${args.name}`);
    build.reporter.status(`Project version: ${scope.info.version}`);

    const isMain = scope.place.subproject === '';
    if (isMain) build.subprojectDir = args.subproject_dir;
    const subprojects = build.state.get(Subprojects);
    subprojects.foreign = CARGO_PROJECTS;
    if (isMain || subprojects.wrapMode !== 'nopromote') {
      subprojects.catalog.addFolder(join(scope.sourceDir, args.subproject_dir), (warning) =>
        call.build.reporter.report(warning),
      );
      subprojects.projectFolders.push(scope.sourceDir);
    }
    addLanguages(call, args.rest);
    if (!isMain) return;
    const { cpuFamily, cpu } = build.toolchains.machine('host');
    build.reporter.status(`Host machine cpu family: ${cpuFamily}`);
    build.reporter.status(`Host machine cpu: ${cpu}`);
  }
}
