import { join, resolve } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { CACHE_DIR } from '../downloads/python-source.js';

const RELEASE = 'linux-source-6.1';
const NEEDED = [
  '*/Kconfig*',
  ...['Makefile', 'scripts', 'arch/*/configs/*', 'arch/*/Makefile*'].map((path) => `${RELEASE}/${path}`),
];

export const ARCHITECTURES = {
  x86_64: { folder: 'x86', defconfig: 'x86_64_defconfig', tools: '' },
  arm64: { folder: 'arm64', defconfig: 'defconfig', tools: 'aarch64-linux-gnu-' },
};

export interface Linux {
  readonly source: string;
  /** The kernel's own Kconfig tool. */
  readonly conf: string;
}

/** What Kconfig needs of Debian's package, unpacked on first use. `KAON_LINUX` names another folder to keep it in. */
export function linuxSource(): Linux {
  const home = resolve(process.env['KAON_LINUX'] ?? join(CACHE_DIR, 'linux'));
  const [source, objects] = [join(home, RELEASE), join(home, 'objects')];
  const conf = join(objects, 'scripts/kconfig/conf');
  if (fs.existsSync(conf)) return { source, conf };
  const archive = `/usr/src/${RELEASE}.tar.xz`;
  if (!fs.existsSync(archive)) throw new Error(`this needs Debian's packages ${RELEASE}, flex and bison`);
  fs.ensureDirSync(home);
  execaSync('tar', ['-xf', archive, '--no-same-owner', '-C', home, '--wildcards', ...NEEDED]);
  execaSync('make', ['-C', source, `O=${objects}`, 'ARCH=x86_64', 'defconfig']);
  return { source, conf };
}

export function defconfigOf(source: string, architecture: keyof typeof ARCHITECTURES): string {
  const { folder, defconfig } = ARCHITECTURES[architecture];
  return join(source, 'arch', folder, 'configs', defconfig);
}

/** The variables that the kernel's Makefile gives to Kconfig. */
export function kconfigEnvironment(source: string, architecture: keyof typeof ARCHITECTURES): Record<string, string> {
  const { folder, tools } = ARCHITECTURES[architecture];
  const makefile = fs.readFileSync(join(source, 'Makefile'), 'utf8');
  const version = ['VERSION', 'PATCHLEVEL', 'SUBLEVEL'].map(
    (name) => new RegExp(`^${name} = (\\d+)`, 'm').exec(makefile)?.[1],
  );
  return {
    srctree: source,
    ARCH: architecture,
    SRCARCH: folder,
    KERNELVERSION: version.join('.'),
    CC: `${tools}gcc`,
    CC_VERSION_TEXT: execaSync(`${tools}gcc`, ['--version'], { env: { LC_ALL: 'C' } }).stdout.split('\n')[0] ?? '',
    ...Object.fromEntries(['ld', 'ar', 'nm', 'objcopy'].map((tool) => [tool.toUpperCase(), tools + tool])),
    RUSTC: 'rustc',
    BINDGEN: 'bindgen',
    PAHOLE: 'pahole',
  };
}
