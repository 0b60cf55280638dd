import { basename, delimiter, dirname, isAbsolute } from 'node:path';
import type { Environment, Host, RunningProcess } from '../../host/host.js';
import { digest, Doubt, isAboutBuildFolder, unlessInDoubt, type Ground, type Snapshot } from './facts.js';
import { DriverPlan } from './plan.js';
import { scriptText } from './programs.js';
import type { CacheStore } from './store.js';

/** A text that GCC's driver holds, and a program that only runs it does not. */
const GCC_MARK = 'COLLECT_GCC_OPTIONS';

/** A C or C++ compiler, as some arguments steer it. */
export interface Driver {
  /** It changes whenever the plan does. */
  readonly id: string;
  readonly plan: DriverPlan;
  ground(snapshot: Snapshot): Ground;
  /** What the linker would be run with, given all these arguments. */
  linkCommand(args: readonly string[]): readonly string[];
}

export interface DriverSite {
  readonly cwd: string;
  readonly env: Environment;
  /** The part of the environment that matters. */
  readonly settings: string;
}

/** Asks compilers for their plans: in each setup, and for any but a plain binary after each of its writes. */
export class Drivers {
  private readonly lasting = new Map<string, DriverPlan>();
  /** Each stores a plan, once the first answer is stored. */
  private readonly unstored: ((files: Snapshot) => void)[] = [];

  constructor(
    private readonly host: Host,
    private readonly store: CacheStore,
    private readonly site: DriverSite,
    /** Takes the build folder's path out of a text. */
    private readonly portable: (text: string) => string,
  ) {}

  find(snapshot: Snapshot, command: readonly string[], language: string, steering: readonly string[]): Driver {
    const key = JSON.stringify([command, language, steering]);
    return snapshot.once(key, (): Driver => {
      const { cwd } = this.site;
      const planFor = (args: readonly string[]): DriverPlan => this.ask(command, language, args);
      const program = snapshot.program(command[0] ?? '', cwd) ?? '/';
      const lastingKey = `${key} ${program} ${snapshot.status(program)?.changedMs}`;
      // A script, or a path in an argument, may lead elsewhere after a write.
      const isSteady =
        command.length === 1 && !steering.join().includes('/') && scriptText(snapshot, program) === undefined;
      const plan =
        this.lasting.get(lastingKey) ??
        (isSteady && steering.length === 0 ? this.plainPlan(snapshot, command, language, program) : planFor(steering));
      if (isSteady) this.lasting.set(lastingKey, plan);
      const id = digest(JSON.stringify([command, this.portable(plan.text)]));
      return {
        id,
        plan,
        ground: (files) => {
          for (const storePlan of this.unstored.splice(0)) unlessInDoubt(() => storePlan(files));
          return files.once(`driver ${id}`, () => plan.ground(files, command, cwd));
        },
        linkCommand: (args) => planFor(args).commands.at(-1) ?? [],
      };
    });
  }

  /**
   * GCC itself looks only in the folders that it lists, so its plan can be stored too, and a setup may start no process
   * at all. Clang also surveys the system.
   */
  private plainPlan(snapshot: Snapshot, command: readonly string[], language: string, program: string): DriverPlan {
    const { store, site } = this;
    const page = digest(JSON.stringify(['plan', command, language, site.settings]));
    const entry = store.find(page, '', ({ grounds }) => grounds.every((ground) => snapshot.holds(ground)));
    const stored = entry && DriverPlan.of(entry.stdout);
    if (stored) return stored;

    snapshot.recordingSince ??= store.now();
    const startListing = (): RunningProcess =>
      this.host.start({ argv: [...command, '-print-search-dirs'], cwd: site.cwd, env: site.env });
    // With a second process open, the pool starts its lanes, and those are the cheaper way to run both.
    const earlyListing = /gcc|g\+\+/.test(basename(this.host.realPath(program))) ? startListing() : undefined;
    const plan = this.ask(command, language, []);
    const isStorable = plan.isGcc && snapshot.recordingSince !== undefined && !plan.text.includes('=native');
    if (!isStorable || plan.text.includes(snapshot.buildDir)) return plan;
    const listing = earlyListing ?? startListing();
    this.unstored.push((files) => {
      const { stdout } = listing.wait();
      // A new folder keeps that time, and any other change ends it.
      if (files.recordingSince !== snapshot.recordingSince || !snapshot.read(program).includes(GCC_MARK)) return;
      const folders = this.searchFolders(snapshot, stdout).map((folder) => snapshot.untouched(folder));
      const grounds = [plan.ground(snapshot, command, site.cwd), [...new Set(folders)]];
      if (grounds.some((ground) => ground.some(isAboutBuildFolder))) return;
      store.add(page, { key: '', status: 0, stdout: plan.text, stderr: '', product: '', grounds });
    });
    return plan;
  }

  private searchFolders(snapshot: Snapshot, stdout: string): string[] {
    const lists = stdout.match(/(?<=^(?:install|programs|libraries): =?)[^=\n].*/gm) ?? [];
    const folders = lists.flatMap((list) => list.split(delimiter)).map((folder) => folder.replace(/(?<=.)\/+$/, ''));
    const [install = ''] = folders;
    if (lists.length !== 3 || !folders.every(isAbsolute) || !snapshot.status(install)) throw new Doubt();
    // The specs of every version lie one folder up.
    return [...folders, dirname(install)];
  }

  private ask(command: readonly string[], language: string, args: readonly string[]): DriverPlan {
    const { cwd, env } = this.site;
    const argv = [...command, '-###', '-x', language, '/dev/null', '-x', 'none', '-o', '/dev/null', ...args];
    const { status, stderr } = this.host.start({ argv, cwd, env }).wait();
    const plan = status === 0 ? DriverPlan.of(stderr) : undefined;
    if (!plan) throw new Doubt();
    return plan;
  }
}
