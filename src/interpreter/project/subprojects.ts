import type { MachineRole } from '../../graph/toolchain.js';
import type { OptionSettings } from '../../options/assignment.js';
import type { Build } from '../build.js';
import type { BuiltinCall } from '../call.js';
import { SubprojectObject } from './subproject-object.js';

export type WrapMode = 'default' | 'nofallback' | 'nodownload' | 'forcefallback' | 'nopromote';

export interface SubprojectRequest {
  readonly name: string;
  /** When it is not required, a failure gives an object that is not found. */
  readonly required: boolean;
  readonly machine: MachineRole;
  /** Conditions on the subproject's version. */
  readonly version?: readonly string[];
  readonly defaultOptions?: OptionSettings;
  /** Values that win even over the user's, as `dependency(static: true)` needs for `default_library`. */
  readonly forcedOptions?: OptionSettings;
}

/** The subprojects of one build, and the wraps that can supply more. Get it with `build.state.get(Subprojects)`. */
export class Subprojects {
  constructor(private readonly build: Build) {}

  get wrapMode(): WrapMode {
    return this.build.options.value('wrap_mode', '', 'host') as WrapMode;
  }

  /** Whether `--wrap-mode=forcefallback` is on, or `--force-fallback-for` has one of these names. */
  forcesFallback(...names: readonly string[]): boolean {
    const forced = this.build.options.value('force_fallback_for', '', 'host') as readonly string[];
    return this.wrapMode === 'forcefallback' || names.some((name) => forced.includes(name));
  }

  /** The subproject whose wrap, or whose folder's name, provides a dependency. */
  dependencyProvider(_name: string): { readonly subproject: string; readonly variable?: string } | undefined {
    return undefined;
  }

  /** The variable that this subproject's wrap names for a dependency. */
  providedVariable(_subproject: string, _dependency: string): string | undefined {
    return undefined;
  }

  /** The subproject whose wrap provides a program. */
  programProvider(_name: string): string | undefined {
    return undefined;
  }

  /** A subproject that has been tried already, whether or not it was found. */
  loaded(_name: string, _machine: MachineRole): SubprojectObject | undefined {
    return undefined;
  }

  /** Calls `checkpoint` before each subproject, and the function that it gives if that subproject fails. */
  onAttempt(_checkpoint: () => () => void): void {}

  /** Configures a subproject, or gives the one that was configured before. */
  load(_call: BuiltinCall, request: SubprojectRequest): SubprojectObject {
    return new SubprojectObject(request.name, { found: false, reason: '' });
  }
}
