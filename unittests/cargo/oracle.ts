import { dirname } from 'node:path';
import { execaSync } from 'execa';
import {
  missingFeatures,
  openWorkspace,
  parseCfgOutput,
  type CrateTarget,
  type Platform,
  type Unit,
} from '../../src/cargo/index.js';
import { BuildError } from '../../src/diagnostics/diagnostic.js';
import { renderDiagnostic } from '../../src/diagnostics/render.js';
import { NodeHost } from '../../src/host/node-host.js';
import type { Sandbox } from '../support/sandbox.js';

export interface Question {
  readonly triple?: string;
  readonly dev?: boolean;
  readonly features?: string[];
  readonly defaultFeatures?: boolean;
  readonly profile?: string;
  readonly env?: Record<string, string>;
}

interface CargoUnit {
  pkg_id: string;
  target: { kind: string[]; crate_types: string[]; name: string; src_path: string; edition: string };
  profile: Record<string, unknown>;
  platform: string | null;
  mode: string;
  features: string[];
  dependencies: { index: number; extern_crate_name: string }[];
}

const platforms = new Map<string | undefined, Platform>();

export function platformOf(triple?: string): Platform {
  if (!platforms.has(triple)) {
    const name = triple ?? /^host: (.*)/m.exec(execaSync('rustc', ['-vV']).stdout)![1]!;
    const cfg = parseCfgOutput(execaSync('rustc', ['--print', 'cfg', '--target', name]).stdout);
    platforms.set(triple, { triple: name, cfg });
  }
  return platforms.get(triple)!;
}

export function nativePlatforms() {
  return { host: platformOf(), build: platformOf() };
}

function line(...parts: (string | readonly string[])[]) {
  return parts.map((part) => (typeof part === 'string' ? part : `[${[...new Set(part)].sort().join(' ')}]`)).join(' ');
}

/** A line for each crate that Cargo would compile: its side, file, features, dependencies and profile. */
export function cargoPlan(dir: string, question: Question = {}): string[] {
  const args = [
    ...['build', '--unit-graph', '-Zunstable-options', '--locked', '--target', platformOf(question.triple).triple],
    ...['--profile', question.profile ?? 'dev', '--features', question.features?.join() ?? ''],
    ...(question.dev ? ['--all-targets'] : []),
    ...(question.defaultFeatures === false ? ['--no-default-features'] : []),
  ];
  // Stable Cargo prints its plan only with this variable.
  const { stdout } = execaSync('cargo', args, { cwd: dir, env: { RUSTC_BOOTSTRAP: '1', ...question.env } });
  const units: CargoUnit[] = JSON.parse(stdout).units;
  const sideOf = (unit: CargoUnit) => (unit.platform === null ? 'build' : 'host');
  const isScript = (unit: CargoUnit) => unit.target.kind[0] === 'custom-build';
  const isProgram = (unit: CargoUnit) => /^(bin|test|bench|example)$/.test(unit.target.kind[0]!);
  // Cargo compiles a procedural macro that is a root once more, with another profile, and nothing uses that copy.
  const macros = new Set(units.filter((unit) => unit.target.kind[0] === 'proc-macro').map((unit) => unit.pkg_id));
  const lines = units
    .filter((unit) => (isProgram(unit) ? !macros.has(unit.pkg_id) : unit.mode === 'build'))
    .map((unit) => {
      const { name, src_path, edition, crate_types } = unit.target;
      const head = line(sideOf(unit), name.replaceAll('-', '_'), src_path, edition, crate_types, unit.features);
      if (isProgram(unit)) return head;
      const edges = unit.dependencies
        .filter(({ index }) => !isScript(units[index]!))
        .map(
          ({ index, extern_crate_name: as }) =>
            `${as}=${sideOf(units[index]!)}:${dirname(units[index]!.target.src_path)}`,
        );
      const { opt_level, debug_assertions, overflow_checks, codegen_units } = unit.profile;
      const profile = [opt_level, debug_assertions, overflow_checks, codegen_units].join();
      return line(head, edges, isScript(unit) || macros.has(unit.pkg_id) ? '' : profile);
    });
  return [...new Set(lines)].sort();
}

/** The same from kaon. */
export function kaonPlan(dir: string, question: Question = {}): string[] {
  const workspace = openWorkspace(new NodeHost({ ...process.env, ...question.env }), dir);
  const graph = workspace.resolve({
    ...question,
    platforms: { host: platformOf(question.triple), build: platformOf() },
  });
  const head = (unit: Unit, target: CrateTarget) =>
    line(
      target.kind === 'build-script' ? 'build' : unit.side,
      target.crateName,
      target.path,
      target.edition,
      target.crateTypes,
      unit.features,
    );
  const edges = (unit: Unit, kind: string) =>
    unit.dependencies
      .filter((edge) => edge.kind === kind && edge.unit.package.library)
      .map((edge) => `${edge.externName}=${edge.unit.side}:${dirname(edge.unit.package.library!.path)}`);
  const lines = graph.units.flatMap((unit) => {
    const { library, buildScript, programs, isProcMacro } = unit.package;
    const { optLevel, debugAssertions, overflowChecks, codegenUnits } = workspace.profile(
      question.profile ?? 'dev',
      unit,
    );
    const profile = [optLevel, debugAssertions, overflowChecks, codegenUnits].join();
    return [
      ...(library ? [line(head(unit, library), edges(unit, 'normal'), isProcMacro ? '' : profile)] : []),
      ...(buildScript ? [line(head(unit, buildScript), edges(unit, 'build'), '')] : []),
      ...(graph.roots.includes(unit) && !isProcMacro ? programs() : [])
        .filter(({ kind, test, bench }) => kind === 'bin' || (question.dev && (kind === 'example' || test || bench)))
        .filter((target) => missingFeatures(unit, target).length === 0)
        .map((target) => head(unit, target)),
    ];
  });
  return [...new Set(lines)].sort();
}

/** Each run of a property asks Cargo hundreds of questions. */
export const PROPERTY_RUNS = Number(process.env['KAON_PROPERTY_RUNS'] ?? 2);

/** A `.cargo/config.toml` that puts another source in place of the default registry. */
export function registryConfig(source: string) {
  return `[source.crates-io]\nreplace-with = "here"\n[source.here]\n${source}\n`;
}

/** The files of a library. `rest` goes on inside `[package]`. */
export function crate(dir: string, name: string, rest = '', version = '1.0.0'): Record<string, string> {
  return {
    [`${dir}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "${version}"\nedition = "2021"\n${rest}\n`,
    [`${dir}/src/lib.rs`]: '',
  };
}

/** The error as the user sees it, with paths relative to the sandbox's source folder. */
export function errorOf(box: Sandbox, action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    return renderDiagnostic(error.toDiagnostic(), { cwd: box.sourceDir }).replaceAll(box.sourceDir, '.');
  }
  throw new Error('there was no error');
}
