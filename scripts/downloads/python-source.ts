import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';

export const CACHE_DIR = resolve(import.meta.dirname, '../../.cache');

const SOURCES = {
  meson: { version: '1.12.0', sha256: '88afe0c20e52030218924ac37d0c81c59b4b5f3ae3752c8c6d7470c7d365886c' },
  numpy: { version: '2.4.6', sha256: 'f3a3570c4a2a16746ac2c31a7c7c7b0c186b95ce902e33db6f28094ed7387dda' },
};

/** Asks pip where its index has the archive. `pip download` would build the whole package just to read its metadata. */
function addressOf(name: string, archive: string): string {
  const { all } = execaSync('python3', ['-m', 'pip', 'index', 'versions', '--no-binary', ':all:', '-vv', name], {
    all: true,
  });
  const address = [...all.matchAll(/Found link (\S+)/g)]
    .map(([, link = '']) => link.replace(/#.*/, ''))
    .find((link) => link.endsWith(`/${archive}`));
  if (address === undefined) throw new Error(`pip's index does not offer ${archive}`);
  return address;
}

/** The folder of an unpacked source distribution, which is downloaded on first use. */
export function pythonSource(name: keyof typeof SOURCES): string {
  const { version, sha256 } = SOURCES[name];
  const release = `${name}-${version}`;
  const folder = join(CACHE_DIR, release);
  if (fs.existsSync(folder)) return folder;

  fs.ensureDirSync(CACHE_DIR);
  const scratch = fs.mkdtempSync(join(CACHE_DIR, 'download-'));
  try {
    const archive = join(scratch, `${release}.tar.gz`);
    const download = 'import sys, urllib.request; urllib.request.urlretrieve(*sys.argv[1:])';
    execaSync('python3', ['-c', download, addressOf(name, `${release}.tar.gz`), archive]);
    if (createHash('sha256').update(fs.readFileSync(archive)).digest('hex') !== sha256)
      throw new Error(`${release}.tar.gz has the wrong SHA-256`);
    execaSync('tar', ['-xzf', archive, '--no-same-owner', '-C', scratch]);
    fs.renameSync(join(scratch, release), folder);
  } finally {
    fs.removeSync(scratch);
  }
  return folder;
}
