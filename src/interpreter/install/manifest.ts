import { basename, dirname, join, relative } from 'node:path';
import type { Project } from '../../graph/project.js';
import { isWithin } from '../../host/paths.js';
import { signature, type Args } from '../../values/signature.js';
import { str } from '../../values/types.js';
import type { BuiltinCall } from '../call.js';
import type { Scope } from '../scope.js';
import { InstallDirectories } from './directories.js';

export const INSTALL_DEPENDENCY_MANIFEST = signature({
  doc: 'Installs a JSON file, at this path below the prefix, with the version and licences of each project. The licence files go beside it.',
  positional: { path: str },
});

class ManifestRequest {
  path: string | undefined;
}

export function requestManifest(call: BuiltinCall, { path }: Args<typeof INSTALL_DEPENDENCY_MANIFEST>): void {
  call.build.state.get(ManifestRequest).path = path;
}

/** Writes and installs the manifest, if a build file or the option `licensedir` asks for one. */
export function finishManifest(main: Scope, projects: readonly Project[]): void {
  const { build } = main;
  const licenseDir = main.textOption('licensedir');
  const path = build.state.get(ManifestRequest).path ?? (licenseDir && join(licenseDir, 'depmf.json'));
  if (path === '') return;

  const install = ({ id, span }: Pick<Project, 'id' | 'span'>, source: string, destination: string): void => {
    const destinationName = main.state.get(InstallDirectories).name(destination).name;
    const content = { kind: 'file', category: 'depmf', source } as const;
    build.graph.addInstallRule({ ...content, span, project: id, destination, destinationName, tag: 'devel' });
  };
  const manifestFile = join(build.buildDir, 'depmf.json');
  install({ id: main.place.id, span: main.info.span }, manifestFile, path);

  const entries = projects.map((project) => {
    const names = project.licenseFiles.map((source) => {
      const place = isWithin(project.sourceDir, source) ? source : join(project.sourceDir, basename(source));
      const name = relative(build.sourceDir, place);
      install(project, source, join(dirname(path), name));
      return name;
    });
    const license = project.licenses.length > 0 ? project.licenses : ['unknown'];
    return [project.name, { version: project.version, license, license_files: names }] as const;
  });
  const manifest = { type: 'dependency manifest', version: '1.0', projects: Object.fromEntries(entries) };
  build.journal.write(manifestFile, JSON.stringify(manifest));
}
