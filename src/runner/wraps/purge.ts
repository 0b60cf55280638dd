import { basename, join } from 'node:path';
import { folderOf, hasSource, stampOf } from '../../wrap/fetch.js';
import { assertPurgeable, cachedArchives, purgeFolder } from '../../wrap/purge.js';
import type { RunContext } from '../output.js';
import { forEach, selectWraps, subprojectsFolder, type Selection } from './selection.js';

export interface PurgeOptions {
  readonly confirm?: boolean;
  readonly includeCache?: boolean;
}

/** Removes what kaon fetched for the wraps, the folders of their earlier versions included. */
export async function purgeSubprojects(
  context: RunContext,
  selection: Selection,
  options: PurgeOptions,
): Promise<number> {
  const { host, output } = context;
  const home = subprojectsFolder(host, selection.sourcedir);
  const verb = options.confirm ? 'Removing' : 'Would remove';
  const status = await forEach(context, selectWraps(host, selection).filter(hasSource), (wrap) => {
    const current = folderOf(host, wrap, home);
    const siblings = host.list(home).flatMap((name) => (name.startsWith('.') ? [] : join(home, name)));
    for (const folder of new Set([current, ...siblings])) {
      const stamp = stampOf(host, folder);
      if (stamp?.wrap === wrap.name && stamp.directory === basename(folder)) {
        assertPurgeable(host, wrap, folder, stamp);
        output.line(`${verb} ${folder}`);
        if (options.confirm) purgeFolder(host, folder, (text) => output.line(text));
      } else if (folder === current && host.status(folder)) output.line(`Keeping ${folder}: kaon did not fetch it`);
    }
    for (const archive of options.includeCache ? cachedArchives(host, wrap, current) : []) {
      output.line(`${verb} ${archive}`);
      if (options.confirm) host.remove(archive);
    }
  });
  if (!options.confirm) output.line('Nothing was removed; add --confirm to go ahead.');
  return status;
}
