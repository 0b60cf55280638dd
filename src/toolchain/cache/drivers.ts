import type { Environment, Host } from '../../host/host.js';
import { digest, Doubt, type Ground, type Snapshot } from './facts.js';
import { DriverPlan } from './plan.js';
import { pathsTried, scriptText } from './programs.js';

/** A C or C++ compiler, as some arguments steer it. */
export interface Driver {
  /** It changes whenever the plan does. */
  readonly id: string;
  readonly plan: DriverPlan;
  ground(snapshot: Snapshot): Ground;
  /** What the linker would be run with, given all these arguments. */
  linkCommand(args: readonly string[]): readonly string[];
}

/** Asks compilers for their plans. That is the one process that a setup runs for a compiler with all its answers stored. */
export class Drivers {
  private readonly lasting = new Map<string, Driver>();

  constructor(
    private readonly host: Host,
    private readonly cwd: string,
    private readonly env: Environment,
    /** Takes the build folder's path out of a text. */
    private readonly portable: (text: string) => string,
  ) {}

  find(snapshot: Snapshot, command: readonly string[], language: string, steering: readonly string[]): Driver {
    const key = JSON.stringify([command, language, steering]);
    return snapshot.once(key, () => {
      const program = pathsTried(snapshot, command[0] ?? '', this.cwd).at(-1) ?? '';
      // A script, or a folder or file in an argument, may lead elsewhere after each write of the setup.
      const isSteady = command.length === 1 && steering.every((arg) => !arg.includes('/'));
      const lastingKey = `${key} ${program} ${snapshot.status(program)?.changedMs}`;
      const driver = this.lasting.get(lastingKey) ?? this.ask(command, language, steering);
      if (isSteady && scriptText(snapshot, program) === undefined) this.lasting.set(lastingKey, driver);
      return driver;
    });
  }

  private ask(command: readonly string[], language: string, steering: readonly string[]): Driver {
    const planFor = (args: readonly string[]): DriverPlan => {
      const argv = [...command, '-###', '-x', language, '/dev/null', '-x', 'none', '-o', '/dev/null', ...args];
      const { status, stderr } = this.host.run({ argv, cwd: this.cwd, env: this.env });
      const plan = status === 0 ? DriverPlan.of(stderr) : undefined;
      if (!plan) throw new Doubt();
      return plan;
    };
    const plan = planFor(steering);
    const id = digest(JSON.stringify([command, this.portable(plan.text)]));
    return {
      id,
      plan,
      ground: (snapshot) => snapshot.once(`driver ${id}`, () => plan.ground(snapshot, command, this.cwd)),
      linkCommand: (args) => planFor(args).commands.at(-1) ?? [],
    };
  }
}
