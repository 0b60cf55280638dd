import { BuildError } from '../../diagnostics/diagnostic.js';
import { MemoryWatch } from '../../host/memory-watch.js';
import { MAX_SUBDIR_DEPTH, MAX_SUBPROJECT_DEPTH, MAX_TEXT, pastLimit } from '../../values/limits.js';
import type { Build } from '../build.js';

/** What a line of the log costs beside its text, in characters. */
const LINE_COST = 64;
const STEPS_OF_A_BUSY_RUN = 4096;
const STEPS_BETWEEN_CHECKS = 65_536;
/** So many characters or items have been made when the memory is looked at again. */
const SIZE_BETWEEN_CHECKS = 2 ** 22;

/** What one configure run may still use. Get it with `build.state.get(Budget)`. */
export class Budget {
  private steps = 0;
  private nextCheck = 0;
  private sizeSinceCheck = 0;
  private printed = 0;
  private readonly memory = new MemoryWatch();
  private readonly openFiles = { subdir: 0, project: 0 };

  constructor(private readonly build: Build) {
    this.planCheck(STEPS_OF_A_BUSY_RUN);
  }

  /** Counts a statement, or a round of a loop. */
  step(): void {
    if (++this.steps <= this.nextCheck) return;
    const { stepLimit = Infinity } = this.build;
    if (this.steps > stepLimit) this.stop(`the build files take more than the ${stepLimit} steps that are allowed`);
    if (this.nextCheck === STEPS_OF_A_BUSY_RUN) this.build.host.noteBusyEvaluator?.();
    else this.checkMemory();
    this.planCheck(STEPS_BETWEEN_CHECKS);
  }

  /** Counts a new value. Each is within the limits, but a few steps can make enough of them to fill the heap. */
  made(size: number): void {
    if ((this.sizeSinceCheck += size) > SIZE_BETWEEN_CHECKS) this.checkMemory();
  }

  /** Counts a text that the log will keep. */
  print(text: string): string {
    this.printed += text.length + LINE_COST;
    if (this.printed > MAX_TEXT) throw pastLimit('the build files cannot print more than', MAX_TEXT, 'characters');
    return text;
  }

  /** Runs the top file of a project, or one that `subdir()` entered. */
  inFile(kind: 'project' | 'subdir', run: () => void): void {
    const { openFiles } = this;
    if (kind === 'subdir' && openFiles.subdir >= MAX_SUBDIR_DEPTH)
      throw pastLimit('subdir() cannot nest more than', MAX_SUBDIR_DEPTH, 'deep');
    if (kind === 'project' && openFiles.project > MAX_SUBPROJECT_DEPTH)
      throw pastLimit('subprojects cannot nest more than', MAX_SUBPROJECT_DEPTH, 'deep');
    openFiles[kind]++;
    try {
      run();
    } finally {
      openFiles[kind]--;
    }
  }

  private planCheck(steps: number): void {
    this.nextCheck = Math.min(this.steps + steps, this.build.stepLimit ?? Infinity);
  }

  private checkMemory(): void {
    this.sizeSinceCheck = 0;
    if (!this.memory.isNearlyFull()) return;
    this.stop('the build files need more memory than there is', [
      'if they are right, raise any ulimit, and give Node more, as with NODE_OPTIONS=--max-old-space-size=8192',
    ]);
  }

  /** An optional subproject may swallow the error, but must not be left out for this cause, so it is thrown again. */
  private stop(message: string, notes: readonly string[] = []): never {
    const error = new BuildError(message, { notes });
    this.build.finishers.unshift(() => {
      throw error;
    });
    throw error;
  }
}
