import { cmakePackage } from '../cmake/package.js';
import type { Finder, Found } from '../finder.js';

export const THREAD_ARGUMENTS: Found = { compileArgs: ['-pthread'], linkArgs: ['-pthread'] };

export const THREADS: Finder = {
  attempts: [{ method: 'system', find: () => THREAD_ARGUMENTS }, cmakePackage('Threads')],
};
