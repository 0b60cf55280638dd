import { join } from 'node:path';
import { sectionPath, type Section } from '../../backend/introspection/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';

/** Reads one file of a build folder's `meson-info/`. */
export function readSection(host: Host, buildDir: string, section: Section): unknown {
  const path = join(buildDir, sectionPath(section));
  const bytes = host.readFile(path);
  if (!bytes) {
    throw new BuildError(`'${buildDir}' is not a build folder`, {
      notes: ["name one that kaon setup has made, or a project's meson.build"],
    });
  }
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new BuildError(`'${path}' is damaged`, { notes: ['write it again with kaon setup --reconfigure'] });
  }
}
