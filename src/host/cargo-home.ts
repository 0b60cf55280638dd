import { resolve } from 'node:path';
import type { Environment, Host } from './host.js';

/** The environment for a program that runs in another folder, from which a relative `CARGO_HOME` would lead astray. */
export function withAbsoluteCargoHome({ cwd }: Host, env: Environment): Environment {
  const home = env['CARGO_HOME'];
  return home && !home.startsWith('/') ? { ...env, CARGO_HOME: resolve(cwd, home) } : env;
}
