import { join } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { defconfigOf, kconfigEnvironment, linuxSource } from '../scripts/kconfig/linux-source.js';
import { measure, type Contender } from './measure.js';

/** A copy of the Kconfig files that Kconfiglib 14.1 can read: it knows `modules` only as an option. */
function mendedCopy(source: string, copy: string): string {
  execaSync('cp', ['-rs', source, copy]);
  const file = join(copy, 'kernel/module/Kconfig');
  const text = fs.readFileSync(file, 'utf8');
  fs.removeSync(file);
  fs.writeFileSync(file, text.replace(/^\tmodules$/m, '\toption modules'));
  return copy;
}

/** `olddefconfig` from the x86_64 defconfig of Linux 6.1, under kaon, the kernel's own tool and Kconfiglib. */
export function kconfigContenders(kaon: readonly string[], scratch: string): Contender[] {
  const { source, conf } = linuxSource();
  const config = join(scratch, 'linux.config');
  const env = { ...kconfigEnvironment(source, 'x86_64'), KCONFIG_CONFIG: config };
  const contender = (name: string, argv: readonly string[], srctree = source): Contender => ({
    name,
    sample: () => {
      fs.copyFileSync(defconfigOf(source, 'x86_64'), config);
      return measure(['env', '-C', scratch, ...argv, 'Kconfig'], { ...env, srctree });
    },
  });
  return [
    contender('kaon', [...kaon, 'kconfig', 'olddefconfig']),
    contender("Linux's conf", [conf, '--olddefconfig']),
    contender('Kconfiglib', ['python3', '-m', 'olddefconfig'], mendedCopy(source, join(scratch, 'linux-mended'))),
  ];
}
