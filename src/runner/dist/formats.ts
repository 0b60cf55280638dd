import { basename, dirname, join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { writeTar } from '../../host/files/archive.js';
import type { Host } from '../../host/host.js';
import { findOnPath } from '../../host/search-path.js';

export interface Format {
  readonly extension: string;
  /** The program that it needs, with its options. Without one, it is a gzipped tar file. */
  readonly tool?: readonly [string, ...string[]];
}

const FORMATS: ReadonlyMap<string, Format> = new Map([
  ['xztar', { extension: '.tar.xz', tool: ['xz', '--keep', '--threads=1'] }],
  ['bztar', { extension: '.tar.bz2', tool: ['bzip2', '--keep'] }],
  ['gztar', { extension: '.tar.gz' }],
  ['zip', { extension: '.zip', tool: ['zip', '-q', '-r', '-X', '--symlinks'] }],
]);

export function formatNamed(host: Host, name: string): Format {
  const format = FORMATS.get(name);
  if (!format) {
    throw new BuildError(`there is no archive format '${name}'`, {
      notes: [`the formats are ${[...FORMATS.keys()].join(', ')}`],
    });
  }
  if (format.tool && findOnPath(host, format.tool[0]) === undefined) {
    throw new BuildError(`the format '${name}' needs the program '${format.tool[0]}'`, {
      notes: ['install it, or use --formats gztar'],
    });
  }
  return format;
}

function listTree(host: Host, parent: string, entry: string): string[] {
  const path = join(parent, entry);
  if (host.status(path, { followLinks: false })?.kind !== 'directory') return [entry];
  return [entry, ...host.list(path).flatMap((name) => listTree(host, parent, `${entry}/${name}`))];
}

/** Packs a folder. Gives the plain tar file, beside which lies one archive for each format. */
export function pack(host: Host, root: string, workDir: string, formats: readonly Format[], modified: Date): string {
  const [cwd, name] = [dirname(root), basename(root)];
  const tar = { file: join(workDir, `${name}.tar`), cwd, entries: listTree(host, cwd, name), modified };
  writeTar(tar);
  for (const { extension, tool } of formats) {
    const file = join(workDir, name + extension);
    if (!tool) {
      writeTar({ ...tar, file, gzip: true });
      continue;
    }
    const operands = extension === '.zip' ? [file, `./${name}`] : [tar.file];
    const { status, stdout, stderr } = host.run({ argv: [...tool, ...operands], cwd });
    if (status !== 0) throw new BuildError(`${tool[0]} cannot write '${file}'`, { notes: [(stderr || stdout).trim()] });
  }
  return tar.file;
}
