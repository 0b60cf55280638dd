import { join } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { CargoConfig } from '../../src/cargo/index.js';
import { NodeHost } from '../../src/host/node-host.js';

/** Copies a Cargo workspace to `dir`, from a folder or, given `NAME@VERSION`, from the registry through Cargo. */
export function copyCrate(input: string, dir: string): void {
  if (fs.existsSync(input)) return fs.copySync(input, dir, { filter: (path) => path !== join(input, 'target') });
  fs.ensureDirSync(dir);
  execaSync('cargo', ['info', input], { cwd: dir });
  const top = join(new CargoConfig(new NodeHost(), dir).home, 'registry', 'src');
  const copies = fs.readdirSync(top).map((registry) => join(top, registry, input.replace('@', '-')));
  const unpacked = copies.find((path) => fs.existsSync(path));
  if (unpacked === undefined) throw new Error(`'${input}' is neither a folder nor a crate's NAME@VERSION`);
  fs.copySync(unpacked, dir);
}
