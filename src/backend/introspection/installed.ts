import { basename } from 'node:path';
import type { InstallPlan, InstallStep } from '../../planner/install.js';

/** The content of `intro-installed.json`. A symbolic link has no source, and goes by its own name. */
export function describeInstalled({ steps }: InstallPlan): object {
  return Object.fromEntries(
    steps.flatMap(({ rule, path }) =>
      rule.kind === 'empty-directory' ? [] : [[rule.kind === 'symlink' ? basename(path) : rule.source, path]],
    ),
  );
}

function placeInPlan({ rule, binary }: InstallStep): { section: string; source: string; extra?: object } | undefined {
  switch (rule.kind) {
    case 'file':
      return { section: rule.category, source: rule.source };
    case 'target': {
      const extra = { install_rpath: binary?.installRpaths.join(':') || null, build_rpaths: binary?.buildRpaths ?? [] };
      return { section: 'targets', source: rule.source, extra };
    }
    case 'directory': {
      const extra = { exclude_dirs: rule.excludeDirectories, exclude_files: rule.excludeFiles };
      return { section: 'install_subdirs', source: rule.source, extra };
    }
    default:
      return undefined;
  }
}

/** The content of `intro-install_plan.json`, from which meson-python makes a wheel. */
export function describeInstallPlan({ steps }: InstallPlan): object {
  const sections: Record<string, Record<string, object>> = { targets: {} };
  for (const step of steps) {
    const place = placeInPlan(step);
    if (!place) continue;
    (sections[place.section] ??= {})[place.source] = {
      destination: step.rule.destinationName,
      tag: step.rule.tag ?? null,
      subproject: step.subproject || null,
      ...place.extra,
    };
  }
  return sections;
}
