import { BuildError } from '../../diagnostics/diagnostic.js';
import { removeEntry } from '../../host/files/file-copy.js';
import { loadBuildFolder } from '../../setup/build-folder.js';
import type { RunContext } from '../output.js';
import { readInstallLog } from './log.js';

/** Removes what the last install put in place. A folder that has gained other files stays. */
export function uninstall({ host, output }: RunContext, buildDir: string): number {
  const paths = readInstallLog(host, loadBuildFolder(host, buildDir).buildDir);
  if (!paths) {
    output.line('Nothing has been installed from this build folder.');
    return 0;
  }
  let failures = 0;
  for (const path of paths) {
    const status = host.status(path, { followLinks: false });
    if (!status) continue;
    try {
      if (status.kind === 'directory' && host.list(path).length > 0) output.line(`Kept, as it is not empty: ${path}`);
      else {
        removeEntry(path);
        output.line(`Deleted: ${path}`);
      }
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      output.diagnostic(error.toDiagnostic());
      failures++;
    }
  }
  output.line('Uninstall finished. Files that install scripts made are not removed.');
  return failures === 0 ? 0 : 1;
}
