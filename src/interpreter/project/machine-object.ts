import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Machine } from '../../graph/toolchain.js';
import { signature, typedKwargs } from '../../values/signature.js';
import { BuildObject } from '../../values/value.js';

const SYSTEM = signature({ doc: 'The operating system, such as `linux`.', returns: 'str' });
const CPU_FAMILY = signature({ doc: 'The kind of processor, such as `x86_64` or `aarch64`.', returns: 'str' });
const CPU = signature({ doc: 'The processor more exactly, such as `i686`.', returns: 'str' });
const ENDIAN = signature({ doc: 'The byte order: `little` or `big`.', returns: 'str' });
const KERNEL = signature({ doc: 'The kernel, such as `linux`, or `none`.', returns: 'str', since: '1.2.0' });
const SUBSYSTEM = signature({ doc: 'The variant of the system, such as `ios`.', returns: 'str', since: '1.2.0' });

/** `build_machine`, `host_machine` or `target_machine`. */
export class MachineObject extends BuildObject {
  readonly typeName = 'machine';

  /** It is asked each time, because finding a compiler can refine what is known. */
  constructor(private readonly describe: () => Machine) {
    super();
  }

  @typedKwargs(SYSTEM)
  system(): string {
    return this.describe().system;
  }

  @typedKwargs(CPU_FAMILY)
  cpuFamily(): string {
    return this.describe().cpuFamily;
  }

  @typedKwargs(CPU)
  cpu(): string {
    return this.describe().cpu;
  }

  @typedKwargs(ENDIAN)
  endian(): string {
    return this.describe().endian;
  }

  @typedKwargs(KERNEL)
  kernel(): string {
    return this.stated('kernel');
  }

  @typedKwargs(SUBSYSTEM)
  subsystem(): string {
    return this.stated('subsystem');
  }

  private stated(field: 'kernel' | 'subsystem'): string {
    const value = this.describe()[field];
    if (value !== undefined) return value;
    throw new BuildError(`this machine's ${field} is not known`, { notes: [`set '${field}' in the cross file`] });
  }
}
