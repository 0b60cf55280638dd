import { join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { readRecord, recordPath, serializeRecord } from './record.js';

const CONFIG_OR_COPY = /^\.config(\.old\.\d+)?$/;

/** Drops the remembered environment. A record that cannot be read is left to the wipe. */
function keepRecord(host: Host, folder: string): string[] {
  try {
    const record = readRecord(host, folder);
    if (record) host.writeFile(recordPath(folder), serializeRecord({ ...record, inherited: {} }));
    return [recordPath(folder)];
  } catch (error) {
    if (error instanceof BuildError) return [];
    throw error;
  }
}

/** Gives the files below a build folder that a wipe must spare: a user's edits to `.config` count as options. */
export function keepConfigurations(host: Host, folder: string): string[] {
  const names = host.list(folder);
  const paths = names.map((name) => join(folder, name));
  const below = paths
    .filter((path) => !path.endsWith('.p') && host.status(path, { followLinks: false })?.kind === 'directory')
    .flatMap((path) => keepConfigurations(host, path));
  if (!paths.includes(recordPath(folder))) return below;
  const configs = names.filter((name) => CONFIG_OR_COPY.test(name)).map((name) => join(folder, name));
  return [...keepRecord(host, folder), ...configs, ...below];
}
