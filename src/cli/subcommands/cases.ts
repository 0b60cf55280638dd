import { InvalidArgumentError } from 'commander';
import { runCases, type CasesRequest } from '../../runner/cases/run-cases.js';
import { decimal, positiveInteger, type Subcommand } from '../subcommand.js';

type Flags = Omit<CasesRequest, 'folders' | 'jobs'> & { readonly jobs?: number };

function pattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

export const subcommand: Subcommand<Flags> = {
  define(command) {
    command
      .argument('<folders...>', 'test cases, or folders that hold them')
      .option('-j, --jobs <count>', 'how many cases run at once (default: one for each processor)', positiveInteger)
      .option('--only <regex>', "run only the cases whose 'group/name' matches", pattern)
      .option('--any-wording', 'hold errors and warnings only to their file and statement', false)
      .option('--fail-on-skip', 'count a case that lacks a tool or a library as failed', false)
      .option('--keep', 'leave the source and build folders of the cases that fail', false)
      .option('--timeout <seconds>', 'the limit for one step of a case; 0 for none', decimal, 300);
  },
  run: (context, flags, folders) => runCases(context, { ...flags, folders, jobs: flags.jobs ?? context.host.cpuCount }),
};
