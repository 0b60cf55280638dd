import { basename, join, resolve } from 'node:path';
import { BuildError, createDiagnostic, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Host } from '../../host/host.js';
import { makeScratchFolder } from '../../host/files/scratch.js';
import { ARCHIVE_ROLES, obtainArchive } from '../../wrap/archive.js';
import { buildWrapTree, patchWrapTree } from '../../wrap/build-tree.js';
import type { FetchPolicy } from '../../wrap/policy.js';
import { digestTree } from '../../wrap/tree.js';
import { readWrap, type Wrap } from '../../wrap/wrap-file.js';
import type { RunContext } from '../output.js';
import { checkProvisions } from './provisions.js';
import { forEach, onlinePolicy, selectWraps, type Selection } from './selection.js';

const OVERLAY_KEYS = ['url', 'fallback_url', 'filename', 'hash', 'directory'].map((key) => `patch_${key}`);
const SOURCE_KEYS = ['url', 'fallback_url', 'filename', 'hash'].map((key) => `source_${key}`);
const COMMON_KEYS = ['directory', 'method', 'wrapdb_version', 'diff_files', ...OVERLAY_KEYS];
const FILE_KEYS = [...COMMON_KEYS, ...SOURCE_KEYS, 'lead_directory_missing'];
const GIT_KEYS = [...COMMON_KEYS, 'url', 'revision', 'depth', 'push-url', 'clone-recursive'];

const BUILD_FILE = /^(meson\.build|meson\.options|meson_options\.txt|LICENSE\.build|.*\.wrap)$/;
/** Templates, export lists and scripts, which a build may need. */
const BUILD_AID = /\.(in|meson|def|map|sym|py|sh)$/;

function checkText(wrap: Wrap): Diagnostic[] {
  const { name, kind, fields } = wrap;
  const found: Diagnostic[] = [];
  const report = (message: string, span = wrap.span, notes: readonly string[] = []): void =>
    void found.push(createDiagnostic('error', message, { span, notes }));
  if (!/^[a-z0-9][a-z0-9._-]*$/.test(name)) {
    report(`the name '${name}' must have only lower-case letters, digits, '.', '_' and '-'`);
  }
  const known = kind === 'file' ? FILE_KEYS : GIT_KEYS;
  for (const [key, { text, span }] of fields) {
    if (!known.includes(key)) report(`[wrap-${kind}] has no key '${key}'`, span, didYouMean(key, known));
    else if (key.endsWith('_hash') && !/^[0-9a-f]{64}$/i.test(text)) report(`'${key}' must be a SHA-256`, span);
  }
  for (const role of ARCHIVE_ROLES) {
    const filename = fields.get(`${role}_filename`);
    if (filename && !fields.has(`${role}_hash`)) report(`the wrap lacks '${role}_hash'`, filename.span);
  }
  return found;
}

/** A cached copy proves nothing of an address, so each one is downloaded, into a cache of its own. */
function checkAddresses(host: Host, wrap: Wrap, scratch: string, policy: FetchPolicy): void {
  for (const role of ARCHIVE_ROLES) {
    for (const key of [`${role}_fallback_url`, `${role}_url`]) {
      const url = wrap.fields.get(key);
      if (!url) continue;
      const fields = new Map(wrap.fields).set(`${role}_url`, url);
      fields.delete(`${role}_fallback_url`);
      obtainArchive(host, { ...wrap, fields }, role, { ...policy, cache: scratch, bypassesCache: true });
    }
  }
}

function checkChanges(wrap: Wrap, upstream: ReadonlyMap<string, string>, patched: typeof upstream): Diagnostic[] {
  const { span } = wrap;
  return [...new Set([...upstream.keys(), ...patched.keys()])].flatMap((path) => {
    if (upstream.get(path) === patched.get(path) || BUILD_FILE.test(basename(path))) return [];
    const notes = ['changes to the code belong upstream'];
    if (upstream.has(path)) return createDiagnostic('error', `the wrap changes upstream's '${path}'`, { span, notes });
    if (!BUILD_AID.test(path)) {
      return createDiagnostic('error', `the wrap adds '${path}', which is not a build file`, { span, notes });
    }
    return createDiagnostic('warning', `the wrap adds '${path}'; keep templates and scripts few`, { span });
  });
}

function checkTree(host: Host, wrap: Wrap, scratch: string, given: FetchPolicy): Diagnostic[] {
  checkAddresses(host, wrap, scratch, given);
  const policy = { ...given, cache: scratch };
  const tree = join(scratch, '.tree');
  const fields = new Map([...wrap.fields].filter(([key]) => !OVERLAY_KEYS.includes(key) && key !== 'diff_files'));
  buildWrapTree(host, { ...wrap, fields }, tree, policy);
  const upstream = digestTree(host, tree);
  patchWrapTree(host, wrap, tree, policy);
  const found = checkChanges(wrap, upstream, digestTree(host, tree));
  if ((wrap.fields.get('method')?.text ?? 'meson') !== 'meson') return found;
  if (host.status(join(tree, 'meson.build'))) return [...found, ...checkProvisions(host, wrap, tree)];
  return [...found, createDiagnostic('error', `'${wrap.name}' has no meson.build`, { span: wrap.span })];
}

function wrapsToCheck(host: Host, selection: Selection): Wrap[] {
  const paths = selection.patterns.filter((pattern) => pattern.endsWith('.wrap'));
  const patterns = selection.patterns.filter((pattern) => !paths.includes(pattern));
  const named = paths.map((path) => {
    const wrap = readWrap(host, resolve(host.cwd, path));
    if (wrap) return wrap;
    throw new BuildError(`there is no wrap at '${path}'`);
  });
  if (paths.length > 0 && patterns.length === 0) return named;
  return [...named, ...selectWraps(host, { ...selection, patterns }).filter(({ files }) => files.length === 1)];
}

/** Applies the rules of a WrapDB review. It changes nothing in the project, and runs nothing from the wrap. */
export function checkWraps(context: RunContext, selection: Selection): Promise<number> {
  const { host, output } = context;
  return forEach(context, wrapsToCheck(host, selection), (wrap) => {
    let errors = 0;
    const show = (diagnostics: readonly Diagnostic[]): void => {
      for (const diagnostic of diagnostics) output.diagnostic(diagnostic);
      errors += diagnostics.filter(({ severity }) => severity === 'error').length;
    };
    show(checkText(wrap));
    const scratch = makeScratchFolder('kaon-wrap-');
    try {
      show(checkTree(host, wrap, scratch, onlinePolicy(context)));
    } finally {
      host.remove(scratch);
    }
    if (errors > 0) throw new BuildError(`'${wrap.name}' does not pass`);
    output.line(`${wrap.name}: passes`);
  });
}
