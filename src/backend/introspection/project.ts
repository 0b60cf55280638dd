import { relative } from 'node:path';
import type { Graph } from '../../graph/graph.js';
import type { Option } from '../../graph/project.js';

const FEATURE_STATES = ['enabled', 'disabled', 'auto'];

export function describeOption({ name, value, section, machine, choices, type, description }: Option): object {
  const shape = type === 'feature' ? { choices: FEATURE_STATES, type: 'combo' } : { choices, type };
  return { name, value, section, machine, ...shape, description };
}

/** The content of `intro-projectinfo.json`. */
export function describeProject({ projects: [main, ...others], sourceDir, subprojectDir }: Graph): object {
  const subprojects = new Map(others.map((project) => [project.subproject, project]));
  return {
    version: main?.version,
    descriptive_name: main?.name,
    license: main?.licenses.length ? main.licenses : ['unknown'],
    license_files: main?.licenseFiles.map((path) => relative(sourceDir, path)),
    subproject_dir: subprojectDir,
    subprojects: [...subprojects].map(([name, project]) => ({
      name,
      version: project.version,
      descriptive_name: project.name,
    })),
  };
}

/** The content of `intro-dependencies.json`: what was found outside the build, each once. */
export function describeDependencies({ dependencies }: Graph): object[] {
  const described = new Map<string, object>();
  for (const { name, kind, found, version, compileArgs, linkArgs } of dependencies) {
    const key = `${kind}:${name}:${version}`;
    if (!found || name === '' || kind === 'internal' || kind === 'library' || described.has(key)) continue;
    described.set(key, {
      name,
      type: kind,
      version,
      compile_args: compileArgs,
      link_args: linkArgs,
      include_directories: [],
      sources: [],
      extra_files: [],
      dependencies: [],
      depends: [],
      meson_variables: [],
    });
  }
  return [...described.values()];
}
