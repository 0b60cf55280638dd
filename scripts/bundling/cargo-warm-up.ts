import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ARCHIVE = 'only its checksum is read';

const CRATES: Readonly<Record<string, string>> = {
  macros: '[lib]\nproc-macro = true\n[dependencies.base]\nversion = "1"',
  base: `links = "base"
build = "build.rs"
description = """
Two
lines"""
[features]
default = ["std"]
std = []
[[test]]
name = "one"
[target.'cfg(all(windows, not(target_env = "gnu")))'.dependencies.absent]
version = "1"`,
};

const MANIFEST = `[package]
name = "app"
version = "1.0.0"
edition = "2021"
[features]
default = ["dep:macros", "base/std"]
[dependencies]
base = { version = ">=1.0, <2", default-features = false }
macros = { version = "1", optional = true }
[profile.release]
lto = true`;

function lockEntry(name: string, dependencies: readonly string[]): string {
  const checksum = createHash('sha256').update(ARCHIVE).digest('hex');
  const origin = name in CRATES ? `source = "sparse+https://registry.invalid/"\nchecksum = "${checksum}"\n` : '';
  return `[[package]]\nname = "${name}"\nversion = "1.0.0"\n${origin}dependencies = ${JSON.stringify(dependencies)}\n`;
}

/** Writes a Cargo project whose setup runs what most do, and a home for Cargo that holds its crates. */
export function writeCargoWarmUp(sourceDir: string, cargoHome: string): void {
  const write = (path: string, text = ''): void => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  };
  const entries = [lockEntry('app', ['base', 'macros']), lockEntry('base', []), lockEntry('macros', ['base'])];
  write(join(sourceDir, 'Cargo.lock'), `version = 4\n${entries.join('')}`);
  write(join(sourceDir, 'Cargo.toml'), MANIFEST);
  write(
    join(sourceDir, 'meson.build'),
    "project('app', 'rust')\nimport('rust').workspace().package().executables(install: true)\n",
  );
  for (const file of ['build.rs', 'src/main.rs', 'src/lib.rs']) write(join(sourceDir, file));
  for (const [name, rest] of Object.entries(CRATES)) {
    const dir = join(cargoHome, 'registry/src/any', `${name}-1.0.0`);
    write(join(dir, 'Cargo.toml'), `[package]\nname = "${name}"\nversion = "1.0.0"\n${rest}`);
    for (const file of ['.cargo-ok', 'build.rs', 'src/lib.rs']) write(join(dir, file));
    write(join(cargoHome, 'registry/cache/any', `${name}-1.0.0.crate`), ARCHIVE);
  }
}
