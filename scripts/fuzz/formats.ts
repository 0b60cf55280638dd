import { basename, dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import * as cargo from '../../src/cargo/index.js';
import type { Host } from '../../src/host/host.js';
import { MemoryHost } from '../../src/host/in-memory/memory-host.js';
import { splitWords } from '../../src/host/shell-words.js';
import { decodeText } from '../../src/host/text.js';
import { prerequisitesOf } from '../../src/interpreter/configure/depfile.js';
import { Template } from '../../src/interpreter/configure/template.js';
import * as kconfig from '../../src/kconfig/index.js';
import { loadMachineSettings } from '../../src/options/machine-file.js';
import { readOptionFile } from '../../src/options/option-file.js';
import { parse } from '../../src/parser/parse.js';
import { readCaseSpec } from '../../src/runner/cases/spec.js';
import { LibtestReader } from '../../src/runner/test/libtest.js';
import { TapReader } from '../../src/runner/test/tap.js';
import { readXml } from '../../src/runner/test/xml.js';
import { configure } from '../../src/setup/configure.js';
import { compilePythonRegex } from '../../src/values/python-regex.js';
import { versionMeets } from '../../src/values/version.js';
import { readAdvisories } from '../../src/vendor/audit/osv.js';
import { readConfig } from '../../src/vendor/config.js';
import { LicensePolicy } from '../../src/vendor/licenses.js';
import { unpackArchive } from '../../src/wrap/archive.js';
import { applyDiff } from '../../src/wrap/diff.js';
import { readWrap } from '../../src/wrap/wrap-file.js';

export interface Format {
  /** The paths of the files that its samples come from. */
  readonly files: RegExp;
  /** Takes samples out of a file. By default the file is one. */
  readonly samples?: (text: string) => readonly string[];
  /** Makes the sample of a binary format. */
  readonly bytes?: (file: Buffer) => Buffer;
  /** Its share of the mutations. */
  readonly weight: number;
  /** Throws a `BuildError`, or gives `false`, if the input does not parse. `path` is where the sample came from. */
  readonly read: (input: Uint8Array, path: string) => unknown;
}

type Read = Format['read'];

function asText(read: (text: string) => unknown): Read {
  return (input, path) => read(decodeText(input, path));
}

/** Reads the input as the file `/project/NAME`, on a host that has no other. */
function asFile(name: string, read: (host: Host, path: string) => unknown): Read {
  const path = join('/project', name);
  return (input) => read(new MemoryHost({ files: { [path]: input }, answer: () => ({}) }), path);
}

function captures(pattern: RegExp): (text: string) => string[] {
  return (text) => Array.from(text.matchAll(pattern), ([whole, captured = whole]) => captured);
}

const SILENT = { warn: (): void => {}, print: (): void => {} };

function readKconfig(host: Host, assignments: readonly kconfig.Assignment[] = []): void {
  const roots = [{ name: 'Kconfig', folders: ['/project'] }];
  const tree = kconfig.parseTree(host, { roots, env: {}, cwd: '/project' }, SILENT);
  const configuration = new kconfig.Configuration(tree, assignments);
  kconfig.settingsOf(configuration, 'CONFIG_');
  kconfig.renderConfig(configuration, 'CONFIG_');
  kconfig.renderMinimalConfig(configuration, 'CONFIG_');
}

/** Gives the lines to a tree that has their names, each with some type. */
function readDotConfig(text: string): boolean {
  let isClean = true;
  const assignments = kconfig.parseAssignments(text, '.config', 'CONFIG_', () => (isClean = false));
  const types = ['bool', 'tristate', 'int', 'hex', 'string'];
  const names = new Set(assignments.slice(0, 100).map(({ name }) => name));
  const entries = [...names].map((name) => `config ${name}\n ${types[name.length % types.length]} "x"\n`);
  readKconfig(new MemoryHost({ files: { '/project/Kconfig': entries.join('') } }), assignments);
  return isClean;
}

/** Sets a project up with the input in place of its top build file. No process starts, and the disk stays as it is. */
function evaluateProject(input: Uint8Array, path: string): boolean {
  const host = new MemoryHost({ files: { [path]: input }, overDisk: true, standInCompiler: true, env: {} });
  configure({ sourceDir: dirname(path), buildDir: '/kaon-fuzz-build', host, selfCommand: ['kaon'] });
  return parses(decodeText(input, path));
}

function parses(text: string): boolean {
  return parse(text, 'meson.build').diagnostics.every(({ severity }) => severity !== 'error');
}

function readTap(text: string): boolean {
  const [tap, libtest] = [new TapReader(), new LibtestReader()];
  for (const line of text.split('\n')) for (const reader of [tap, libtest]) reader.read(line);
  return tap.finish().errors.length === 0;
}

function fillTemplate(text: string): void {
  const configuration = new Map([['var', { value: 'text' }]]);
  new Template(configuration, /cmakedefine|\$\{/.test(text) ? 'cmake' : 'meson').fill(text, 'config.h.in');
}

const PLATFORM = { triple: 'x86_64-unknown-linux-gnu', cfg: cargo.parseCfgOutput('unix\ntarget_os="linux"\n') };
const NO_SETTINGS = { options: [], nativeFiles: [], crossFiles: [], environment: {}, portable: false };
const BUILD_FILE = /\/meson\.build$/;
const MANIFEST = /\/Cargo\.toml(\.orig)?$/;

export const FORMATS: Readonly<Record<string, Format>> = {
  meson: { files: BUILD_FILE, weight: 20, read: asText(parses) },
  project: {
    files: BUILD_FILE,
    samples: (text) => (/^project\s*\(/m.test(text) && text.length < 8000 ? [text] : []),
    weight: 2,
    read: evaluateProject,
  },
  options: { files: /\/meson(\.options|_options\.txt)$/, weight: 8, read: asFile('meson.options', readOptionFile) },
  machine: {
    files: /\.(ini|txt)$/,
    samples: (text) => (/^\[(binaries|properties|constants|host_machine|.* options)\]/m.test(text) ? [text] : []),
    weight: 8,
    read: asFile('cross.ini', (host, path) =>
      loadMachineSettings(host, { ...NO_SETTINGS, crossFiles: [path] }, '/', SILENT.warn),
    ),
  },
  wrap: { files: /\.wrap$/, weight: 8, read: asFile('subprojects/a.wrap', readWrap) },
  diff: {
    files: /\.(diff|patch)$/,
    weight: 1,
    read: asFile('a.diff', (host, path) => applyDiff(host, path, '/project')),
  },
  archive: {
    files: /\.(zip|crate|tar\.gz|tgz)$/,
    // Damage to compressed data would get no further than the checksum.
    bytes: (file) => (file[0] === 0x1f ? gunzipSync(file) : file),
    weight: 2,
    read: (input) => unpackArchive(new MemoryHost(), input),
  },
  manifest: {
    files: MANIFEST,
    weight: 10,
    read(input) {
      const files = { '/project/Cargo.toml': input, '/project/src/lib.rs': '' };
      cargo.readManifest(new MemoryHost({ files }), '/project');
    },
  },
  lock: { files: /\/Cargo\.lock$/, weight: 3, read: asFile('Cargo.lock', cargo.readLockFile) },
  cfg: {
    files: MANIFEST,
    samples: (text) => captures(/cfg\(.*\)/g)(text.replaceAll('\\"', '"')),
    weight: 3,
    read: asText((text) => void cargo.matchesPlatform(text, PLATFORM)),
  },
  semver: {
    files: MANIFEST,
    samples: captures(/version = "(.*?)"/g),
    weight: 3,
    read: asText((text) => [cargo.matchesRequirement(text, '1.2.3-rc.1'), cargo.apiOfRequirement(text)]),
  },
  version: {
    files: BUILD_FILE,
    samples: captures(/version ?: ?'(.*?)'/g),
    weight: 1,
    read: asText((text) => [versionMeets('1.2.3rc1', text), versionMeets(text, '>=1.2')]),
  },
  kconfig: {
    files: /\/Kconfig[^/]*$/,
    samples: (text) => [text.replace(/^(\s*)(r?source )/gm, '$1o$2')],
    weight: 10,
    read: asFile('Kconfig', (host) => readKconfig(host)),
  },
  config: { files: /(defconfig|\.config)$/, weight: 4, read: asText(readDotConfig) },
  vendor: {
    files: /\/vendor\.toml$/,
    weight: 3,
    read: asFile('vendor.toml', (host) => new LicensePolicy(readConfig(host, '/project', ['wrap', 'crate']))),
  },
  advisory: {
    files: /\/(RUSTSEC|GHSA|CVE|OSV)[^/]*\.json$/,
    weight: 2,
    read: asFile('a.json', (host) => readAdvisories(host, '/project')),
  },
  'test.json': {
    files: /\/test\.json$/,
    weight: 4,
    read: asFile('test.json', (host) => readCaseSpec(host, '/project')),
  },
  tap: { files: /\.tap$/, weight: 2, read: asText(readTap) },
  xml: { files: /\.xml$/, weight: 1, read: asText((text) => readXml(text) !== undefined) },
  template: { files: /\.h\.(in|meson|cmake)$/, weight: 2, read: asText(fillTemplate) },
  depfile: { files: /\.d$/, weight: 1, read: asText(prerequisitesOf) },
  regex: {
    files: /\/(meson\.build|test\.json|[^/]*\.py)$/,
    samples: captures(/(?:re\.\w+\(r|(?:regex|match|mfilter) ?: ?)'(.+?)'/g),
    weight: 3,
    read: asText((text) => void compilePythonRegex(text).test(basename(text).slice(0, 12))),
  },
  words: { files: /\.(sh|pc)$/, samples: captures(/^.*["'\\].*$/gm), weight: 1, read: asText(splitWords) },
};
