import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { MachineRole } from '../graph/toolchain.js';
import type { Host } from '../host/host.js';
import { splitWords } from '../host/shell-words.js';
import { formatOptionKey, toAssignments, type Assignment } from './assignment.js';
import type { OptionDefinition } from './definition.js';
import { systemLibdir } from './directories.js';
import { FLAG_VARIABLES, PATH_VARIABLES } from './environment.js';
import type { MachineConfig, MachineSettings } from './machine-file.js';
import { buildTypeFirst } from './precedence.js';
import type { UserSettings } from './user-settings.js';

/** All that bears on options from outside the build files. */
export interface OptionSources {
  /** From the environment, the machine files and the command line, in that order. */
  readonly given: readonly Assignment[];
  readonly machines: MachineSettings;
  /** Every `b_*` option that some compiler has. */
  readonly baseOptions: readonly OptionDefinition[];
  readonly defaultLibdir: string;
  readonly home: string | undefined;
  readonly warn: (diagnostic: Diagnostic) => void;
}

function pathAssignments(config: MachineConfig, machine: MachineRole): Assignment[] {
  return PATH_VARIABLES.flatMap(({ variable, option, separator }) => {
    const folders = config.variable(variable)?.split(separator);
    return folders ? [{ name: option, machine, value: [...new Set(folders)].filter((folder) => folder !== '') }] : [];
  });
}

/** `newKeys` are the options that the user sets in this very run. */
export function gatherSources(
  host: Host,
  user: UserSettings,
  newKeys: readonly string[],
  known: Pick<OptionSources, 'machines' | 'baseOptions' | 'warn'>,
): OptionSources {
  const { isCross, config, assignments } = known.machines;
  const given = [
    ...pathAssignments(config.host, 'host'),
    ...pathAssignments(config.build, 'build'),
    ...buildTypeFirst(assignments),
    ...buildTypeFirst(
      toAssignments(user.options).map((given) => ({ ...given, remembered: !newKeys.includes(formatOptionKey(given)) })),
    ),
  ];
  return { ...known, given, defaultLibdir: isCross ? 'lib' : systemLibdir(host), home: host.env['HOME'] };
}

/** `LANG_args` and `LANG_link_args`, and the words of the first that the environment gives to the second too. */
export function argumentOptions(
  language: string,
  config: MachineConfig,
): { readonly compile: OptionDefinition; readonly link: OptionDefinition; readonly shared: readonly string[] } {
  const { compile = [], link } = FLAG_VARIABLES[language] ?? {};
  const wordsOf = (variable: string): string[] => splitWords(config.variable(variable) ?? '');
  const common = { section: 'compiler', type: 'array', shellWords: true, perMachine: true } as const;
  const compileWords = compile.flatMap(wordsOf);
  return {
    compile: {
      ...common,
      name: `${language}_args`,
      description: `More arguments for the ${language} compiler`,
      default: compileWords,
    },
    link: {
      ...common,
      name: `${language}_link_args`,
      description: `More arguments for linking with the ${language} compiler`,
      default: link ? wordsOf(link) : [],
    },
    shared: link ? compileWords : [],
  };
}
