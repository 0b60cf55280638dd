import { basename } from 'node:path';
import type { ProcessRequest, ProcessResult } from '../host.js';
import { PRIVATE_DIR } from '../paths.js';

/** Where the stand-in's programs are. It comes first on the `PATH`. */
export const STAND_IN_FOLDER = '/kaon-stand-in';
export const STAND_IN_PROGRAMS: readonly string[] = ['cc', 'c++', 'ar'];

const BANNER = 'cc (a stand-in that compiles nothing) 14.1.0\nIt answers as the GCC of the Free Software Foundation.\n';

/** Answers as a GCC that accepts all code, and computes every number as -1. Other programs get no answer. */
export function answerAsCompiler({
  argv: [program = '', ...args],
}: ProcessRequest): Partial<ProcessResult> | undefined {
  // What a check has built.
  if (program.includes(`/${PRIVATE_DIR}/checks/`)) return {};
  if (!STAND_IN_PROGRAMS.includes(basename(program))) return undefined;
  if (args.includes('--version')) return { stdout: BANNER };
  if (args.includes('-S')) return { stdout: '.ascii "kaon_value -1 "\n' };
  if (args.includes('-dM')) return { stdout: '#define __GNUC__ 14\n' };
  if (args.includes('-Wl,-v') || args.includes('-Wl,--version')) return { stdout: 'GNU ld version 2.42\n' };
  return {};
}
