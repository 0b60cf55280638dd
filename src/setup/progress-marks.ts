import { join } from 'node:path';
import { NINJA_FILE } from '../backend/ninja.js';
import type { Host } from '../host/host.js';
import { Journal } from '../host/files/journal.js';
import { joinWords } from '../host/shell-words.js';
import { COMPLETE_FILE, PENDING_FILE, SETTINGS_FILE, type Completion, type PendingSetup } from './build-folder.js';

const STAND_IN_HEAD = '# Written by kaon for the time of a setup. If that was cut short, this file finishes it.\n';

/** A Ninja file that builds nothing but its successor. */
function standIn(argv: readonly string[]): string {
  return `${STAND_IN_HEAD}
rule regenerate
 command = ${joinWords(argv).replaceAll('$', '$$$$')}
 description = Finishing the setup
 generator = 1
 pool = console

build PHONY: phony
build ${NINJA_FILE}: regenerate | PHONY
`;
}

/**
 * The files that tell the next command, and Ninja, that a setup has begun and not ended. Every file is replaced in one
 * step, so the order of these writes is all that a kill can cut, and nothing is flushed to the disk.
 */
export class ProgressMarks {
  /** When this setup began, by the clock of the file system. */
  beganMs = 0;
  private readonly journal: Journal;
  private readonly ninjaFile: string;

  constructor(
    private readonly host: Host,
    private readonly buildDir: string,
    private readonly selfCommand: readonly string[],
  ) {
    this.journal = new Journal(host);
    this.ninjaFile = join(buildDir, NINJA_FILE);
  }

  /** From here on, whatever comes next to the folder runs this setup again, unless it ends. */
  begin(pending: PendingSetup): void {
    const { host, buildDir, journal, ninjaFile } = this;
    this.note(pending);
    this.beganMs = host.status(PENDING_FILE.path(buildDir))?.modifiedMs ?? 0;
    journal.remove(COMPLETE_FILE.path(buildDir));
    if (!pending.wipe && host.status(ninjaFile)?.size) return;
    const command = [...this.selfCommand, 'setup', '--reconfigure', '.', pending.settings.sourceDir];
    journal.write(ninjaFile, standIn(command));
  }

  note(pending: PendingSetup): void {
    this.journal.write(PENDING_FILE.path(this.buildDir), PENDING_FILE.serialize(pending));
  }

  /** What a wipe has removed cannot be put back, so neither may the files that call the folder complete. */
  passPointOfNoReturn(): void {
    for (const path of [this.ninjaFile, COMPLETE_FILE.path(this.buildDir)]) this.journal.forget(path);
  }

  /** Lets Ninja build. The file is one of its inputs, so it gets the date of another. */
  complete(completion: Completion): void {
    const { host, buildDir, ninjaFile } = this;
    const isStandIn = (): boolean => Buffer.from(host.readFile(ninjaFile) ?? []).includes(STAND_IN_HEAD);
    if (completion.backend === 'none' && isStandIn()) host.remove(ninjaFile);
    const { modifiedMs } = host.status(SETTINGS_FILE.path(buildDir)) ?? {};
    // Rounded down, as a date may lose or gain a microsecond when it is set.
    const date = { modifiedMs: modifiedMs && Math.floor(modifiedMs) - 1 };
    host.writeFile(COMPLETE_FILE.path(buildDir), COMPLETE_FILE.serialize(completion), date);
  }

  end(): void {
    this.host.remove(PENDING_FILE.path(this.buildDir));
  }

  /** Leaves the folder marked as it was found. */
  rollBack(): void {
    this.journal.rollBack();
  }
}
