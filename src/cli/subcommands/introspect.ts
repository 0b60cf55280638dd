import { basename, resolve } from 'node:path';
import { Option } from 'commander';
import { SECTIONS, type Section } from '../../backend/introspection/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { finishSetup } from '../../runner/finish-setup.js';
import { readSection } from '../../runner/introspect/build-folder.js';
import { SOURCE_TOPICS, SourceIntrospection, type SourceTopic } from '../../runner/introspect/sources.js';
import type { Subcommand } from '../subcommand.js';

type Topic = Section | SourceTopic;

const TOPICS: Readonly<Record<Topic, string>> = {
  ast: 'the syntax tree of a meson.build',
  benchmarks: 'the benchmarks',
  buildoptions: 'the options and their values',
  buildsystem_files: 'the files that setup read',
  compilers: 'the compilers',
  dependencies: 'the dependencies that were found',
  scan_dependencies: 'the dependencies that a meson.build names',
  installed: 'where each file is installed',
  install_plan: 'what is installed, with tags and placeholders',
  machines: 'the build, host and target machines',
  projectinfo: 'the project and its subprojects',
  targets: 'the targets',
  tests: 'the tests',
};

interface Flags {
  readonly all?: boolean;
  readonly indent?: boolean;
  readonly forceObjectOutput?: boolean;
  readonly backend?: string;
  readonly [topic: string]: unknown;
}

function optionFor(topic: string, description?: string): Option {
  return new Option(`--${topic.replaceAll('_', '-')}`, description);
}

function chosenTopics<T extends Topic>(flags: Flags, available: readonly T[], needs: string): T[] {
  const asked = Object.keys(TOPICS).filter((topic) => flags[optionFor(topic).attributeName()]);
  const impossible = asked.find((topic) => !available.some((other) => other === topic));
  if (impossible !== undefined) throw new BuildError(`${optionFor(impossible).flags} needs ${needs}`);
  const chosen = available.filter((topic) => flags.all || asked.includes(topic));
  if (chosen.length > 0 || flags.forceObjectOutput) return chosen;
  throw new BuildError('nothing was asked for', { notes: ['pass --all, or a flag such as --targets'] });
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command.argument('[builddir]', "a build folder, or a project's meson.build");
    for (const [topic, description] of Object.entries(TOPICS)) command.addOption(optionFor(topic, description));
    command
      .option('--backend <name>', 'the backend to assume for a meson.build')
      .option('-a, --all', 'all that can be told')
      .option('-i, --indent', 'indent the JSON')
      .option('-f, --force-object-output', 'print an object by topic, even for one topic');
  },
  async run(context, flags, [operand = '.']) {
    const { host, output } = context;
    const path = resolve(host.cwd, operand);
    const print = <T extends Topic>(topics: readonly T[], answer: (topic: T) => unknown): void => {
      const answers = topics.map((topic) => [topic, answer(topic)] as const);
      const result = answers.length === 1 && !flags.forceObjectOutput ? answers[0]?.[1] : Object.fromEntries(answers);
      output.line(JSON.stringify(result, undefined, flags.indent ? 4 : undefined));
    };
    if (basename(path) !== 'meson.build') {
      await finishSetup(context, path, { quiet: true });
      print(chosenTopics(flags, SECTIONS, 'the path of a meson.build'), (topic) => readSection(host, path, topic));
      return 0;
    }
    const sources = new SourceIntrospection(context, path, flags.backend);
    try {
      print(chosenTopics(flags, SOURCE_TOPICS, 'a build folder'), (topic) => sources.answer(topic));
    } finally {
      sources.cleanUp();
    }
    return 0;
  },
};
