import { BuildError, createDiagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { OptionValue } from '../graph/project.js';
import type { Machine, MachineRole } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';
import { splitWords } from '../host/shell-words.js';
import { parseOptionKey, type Assignment } from './assignment.js';
import { isPerMachine } from './builtin-options.js';
import { TOOL_VARIABLES } from './environment.js';
import { readMachineFiles, type MachineSection, type MachineSections } from './machine-sections.js';
import type { UserSettings } from './user-settings.js';

/** What the native or cross files, and the environment, say about one machine. */
export interface MachineConfig {
  /** The command for a tool: its `[binaries]` entry, else its variable (`CC`, `AR`, `PKG_CONFIG` and so on). */
  binary(name: string): readonly string[] | undefined;
  /** The `[binaries]` section alone. */
  readonly binaries: ReadonlyMap<string, readonly string[]>;
  readonly properties: ReadonlyMap<string, OptionValue>;
  /** The `[cmake]` section. */
  readonly cmakeVariables: ReadonlyMap<string, OptionValue>;
  /** The `[host_machine]` or `[build_machine]` section, whichever describes this machine. */
  readonly machine?: Machine;
  /** The `[target_machine]` section. Only the host's configuration has it. */
  readonly targetMachine?: Machine;
  /** A toolchain variable as it was at the first setup. For the build machine, `NAME_FOR_BUILD` stands for `NAME`. */
  variable(name: string): string | undefined;
}

export interface MachineSettings {
  readonly isCross: boolean;
  readonly config: Readonly<Record<MachineRole, MachineConfig>>;
  /** The options that the files set. */
  readonly assignments: readonly Assignment[];
}

type Warn = (diagnostic: Diagnostic) => void;

const OPTION_SECTION = /^(?:(.*):)?(built-in|project) options$/;
const SECTIONS = [
  ...['constants', 'binaries', 'paths', 'properties', 'cmake', 'built-in options', 'project options'],
  ...['build_machine', 'host_machine', 'target_machine'],
];

function valuesOf(section: MachineSection | undefined): Map<string, OptionValue> {
  return new Map([...(section?.entries ?? [])].map(([name, { value }]) => [name, value]));
}

function readMachine(sections: MachineSections, heading: string): Machine | undefined {
  const section = sections.get(heading);
  if (!section) return undefined;
  const optional = (key: string): string | undefined => {
    const entry = section.entries.get(key);
    if (!entry || typeof entry.value === 'string') return entry?.value as string | undefined;
    throw new BuildError(`'${key}' must be a string`, { span: entry.span });
  };
  const needed = (key: string): string => {
    const value = optional(key);
    if (value !== undefined) return value;
    throw new BuildError(`[${heading}] lacks '${key}'`, {
      span: section.span,
      notes: ['it needs system, cpu_family, cpu and endian'],
    });
  };
  const [system, cpuFamily, cpu, endian] = [needed('system'), needed('cpu_family'), needed('cpu'), needed('endian')];
  if (endian !== 'little' && endian !== 'big') {
    throw new BuildError(`'endian' must be 'little' or 'big', not '${endian}'`, {
      span: section.entries.get('endian')?.span,
    });
  }
  return { system, cpuFamily, cpu, endian, kernel: optional('kernel'), subsystem: optional('subsystem') };
}

function readBinaries(section: MachineSection | undefined): Map<string, readonly string[]> {
  const binaries = new Map<string, readonly string[]>();
  for (const [name, { value, span }] of section?.entries ?? []) {
    const command = [value].flat();
    if (!command.every((word) => typeof word === 'string')) {
      throw new BuildError(`the binary '${name}' must be a string or an array of strings`, { span });
    }
    binaries.set(name, command);
  }
  const oldSpelling = binaries.get('pkgconfig');
  if (oldSpelling && !binaries.has('pkg-config')) binaries.set('pkg-config', oldSpelling);
  return binaries;
}

function configOf(host: Host, sections: MachineSections, variable: MachineConfig['variable']): MachineConfig {
  const binaries = readBinaries(sections.get('binaries'));
  const fromVariable = (name: string): readonly string[] | undefined => {
    const variableName = TOOL_VARIABLES.get(name);
    const text = variableName && variable(variableName)?.trim();
    if (!text) return undefined;
    return text.startsWith('/') && host.status(text)?.kind === 'file' ? [text] : splitWords(text);
  };
  return {
    binaries,
    binary: (name) => binaries.get(name) ?? fromVariable(name),
    properties: valuesOf(sections.get('properties')),
    cmakeVariables: valuesOf(sections.get('cmake')),
    variable,
  };
}

/** Options that are set where Meson took them before 0.56. */
function legacyAssignments(sections: MachineSections, warn: Warn): Assignment[] {
  const properties = [...(sections.get('properties')?.entries ?? [])];
  const entries = [
    ...(sections.get('paths')?.entries ?? []),
    ...properties.filter(([name]) => /^[a-z]+(_link)?_args$/.test(name) && isPerMachine(name)),
  ];
  return entries.map(([name, { value, span }]) => {
    const diagnostic = createDiagnostic('warning', `'${name}' belongs in [built-in options]`, { span });
    warn({ ...diagnostic, deprecation: true });
    return { name, machine: 'host', value, span };
  });
}

function assignmentsOf(sections: MachineSections, warn: Warn): Assignment[] {
  const assignments = legacyAssignments(sections, warn);
  for (const [heading, section] of sections) {
    const match = OPTION_SECTION.exec(heading);
    if (!match) {
      const notes = SECTIONS.includes(heading) ? [] : didYouMean(heading, SECTIONS);
      if (notes.length > 0)
        warn(createDiagnostic('warning', `[${heading}] is not read`, { span: section.span, notes }));
      continue;
    }
    for (const [text, { value, span }] of section.entries) {
      const key = parseOptionKey(text);
      if (key.subproject !== undefined) {
        throw new BuildError(`set '${key.name}' in a section [${key.subproject}:${match[2]} options]`, { span });
      }
      assignments.push({ ...key, subproject: match[1], value, span });
    }
  }
  return assignments;
}

export function loadMachineSettings(host: Host, user: UserSettings, sourceDir: string, warn: Warn): MachineSettings {
  const native = readMachineFiles(host, user.nativeFiles, sourceDir);
  const plainVariable = (name: string): string | undefined => user.environment[name];
  if (user.crossFiles.length === 0) {
    const config = configOf(host, native, plainVariable);
    return { isCross: false, config: { build: config, host: config }, assignments: assignmentsOf(native, warn) };
  }
  const cross = readMachineFiles(host, user.crossFiles, sourceDir);
  const forBuild = assignmentsOf(native, warn).filter(({ name }) => isPerMachine(name));
  return {
    isCross: true,
    config: {
      build: {
        ...configOf(host, native, (name) => plainVariable(`${name}_FOR_BUILD`)),
        machine: readMachine(cross, 'build_machine'),
      },
      host: {
        ...configOf(host, cross, plainVariable),
        machine: readMachine(cross, 'host_machine'),
        targetMachine: readMachine(cross, 'target_machine'),
      },
    },
    assignments: [...forBuild.map((given) => ({ ...given, machine: 'build' as const })), ...assignmentsOf(cross, warn)],
  };
}
