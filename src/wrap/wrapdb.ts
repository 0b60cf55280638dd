import { join } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Host } from '../host/host.js';
import { decodeText, readText } from '../host/text.js';
import { parseIni } from '../options/ini.js';
import { download, withoutLogin } from './download.js';
import type { FetchPolicy } from './policy.js';
import type { Wrap } from './wrap-file.js';

/** A name or a version from the server becomes part of a path and of an address. */
const PLAIN = /^\w[\w.+~-]*$/;

export interface Release {
  /** The newest is first. Each is the upstream version, a dash and the wrap's revision. */
  readonly versions: readonly string[];
  readonly dependencies: readonly string[];
  readonly programs: readonly string[];
}

function configuredAddress(host: Host): string | undefined {
  const { XDG_CONFIG_HOME, HOME } = host.env;
  const folder = XDG_CONFIG_HOME || (HOME && join(HOME, '.config'));
  if (!folder) return undefined;
  const file = join(folder, 'kaon/config.ini');
  return parseIni(readText(host, file) ?? '', file)
    .get('wrapdb')
    ?.entries.get('url')?.text;
}

/** The server's address, from the environment or else the user's configuration. */
export function wrapDbAddress(host: Host): string | undefined {
  return host.env['KAON_WRAPDB_URL'] || configuredAddress(host);
}

function texts(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

function parseReleases(text: string): Map<string, Release> | undefined {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (typeof data !== 'object' || data === null || Array.isArray(data)) return undefined;
  const releases = new Map<string, Release>();
  for (const [name, item] of Object.entries(data as Record<string, Record<string, unknown> | null>)) {
    const versions = texts(item?.['versions']).filter((version) => PLAIN.test(version));
    if (!PLAIN.test(name) || versions.length === 0) continue;
    releases.set(name, {
      versions,
      dependencies: texts(item?.['dependency_names']),
      programs: texts(item?.['program_names']),
    });
  }
  return releases.size > 0 || Object.keys(data).length === 0 ? releases : undefined;
}

/** The release that a wrap was installed as, if it came from a WrapDB. */
export function installedVersion({ fields }: Wrap): string | undefined {
  const fromPatch = /\/v2\/[^/]+_([^/_]+-\d+)\/get_patch$/.exec(fields.get('patch_url')?.text ?? '')?.[1];
  return fields.get('wrapdb_version')?.text ?? fromPatch;
}

/** A server that speaks version 2 of WrapDB's protocol. */
export class WrapDb {
  private readonly root: string;
  private index: ReadonlyMap<string, Release> | undefined;

  constructor(
    private readonly host: Host,
    address: string | undefined = wrapDbAddress(host),
    private readonly progress?: FetchPolicy['progress'],
  ) {
    if (!address) {
      throw new BuildError('no WrapDB address is set', {
        notes: [
          'give --wrapdb URL, set KAON_WRAPDB_URL, or put url = URL under [wrapdb] in ~/.config/kaon/config.ini',
          "Meson's manual gives the address of the public one",
        ],
      });
    }
    this.root = `${address.replace(/(\/+v2)?\/*$/, '')}/v2`;
  }

  get releases(): ReadonlyMap<string, Release> {
    this.index ??= parseReleases(this.get('releases.json'));
    if (this.index) return this.index;
    throw new BuildError(`${withoutLogin(this.root)}/releases.json is not a WrapDB's list of releases`);
  }

  newest(name: string): string | undefined {
    return this.releases.get(name)?.versions[0];
  }

  release(name: string): Release {
    const release = this.releases.get(name);
    if (release) return release;
    const providers = [...this.releases].filter(([, { dependencies }]) => dependencies.includes(name));
    const notes = providers.map(([provider]) => `the wrap '${provider}' provides that dependency`);
    throw new BuildError(`the WrapDB has no wrap '${name}'`, {
      notes: [...notes, ...didYouMean(name, this.releases.keys())],
    });
  }

  wrapText(name: string, version: string): string {
    return this.get(`${name}_${version}/${name}.wrap`);
  }

  private get(path: string): string {
    const { host, root, progress } = this;
    const url = `${root}/${path}`;
    return decodeText(download(host, url, { mayDownload: true, status: () => {}, progress }), withoutLogin(url));
  }
}
