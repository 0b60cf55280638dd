import { BuildError } from '../../diagnostics/diagnostic.js';
import type { FeatureState } from '../../options/definition.js';
import { signature, typedKwargs, type Args } from '../../values/signature.js';
import { bool, objectOf, oneOf, str, type Type } from '../../values/types.js';
import { BuildObject, type Value } from '../../values/value.js';
import type { BuiltinCall } from '../call.js';

const CONDITION = { positional: { condition: bool }, returns: 'feature' } as const;
const REFUSAL = { error_message: str.default('').doc('The reason, for the error.') };

const ENABLED = signature({ doc: 'Whether the feature is `enabled`.', returns: 'bool' });
const DISABLED = signature({ doc: 'Whether the feature is `disabled`.', returns: 'bool' });
const AUTO = signature({ doc: 'Whether the feature is `auto`.', returns: 'bool' });
const ALLOWED = signature({ doc: 'Whether the feature is `enabled` or `auto`.', returns: 'bool', since: '0.59.0' });
const DISABLE_AUTO_IF = signature({
  ...CONDITION,
  doc: 'Turns `auto` into `disabled` when the condition holds.',
  since: '0.59.0',
});
const ENABLE_AUTO_IF = signature({
  ...CONDITION,
  doc: 'Turns `auto` into `enabled` when the condition holds.',
  since: '1.1.0',
});
const REQUIRE = signature({
  ...CONDITION,
  doc: 'Disables the feature unless the condition holds. That is an error if it is `enabled`.',
  keywords: REFUSAL,
  since: '0.59.0',
});
const ENABLE_IF = signature({
  ...CONDITION,
  doc: 'Enables the feature when the condition holds. That is an error if it is `disabled`.',
  keywords: REFUSAL,
  since: '1.1.0',
});
const DISABLE_IF = signature({
  ...CONDITION,
  doc: 'Disables the feature when the condition holds. That is an error if it is `enabled`.',
  keywords: REFUSAL,
  since: '1.1.0',
});

/** The value of an option of type `feature`, with `auto_features` applied. */
export class FeatureOption extends BuildObject {
  readonly typeName = 'feature';

  constructor(
    readonly name: string,
    readonly state: FeatureState,
  ) {
    super();
  }

  override equals(other: Value): boolean {
    return other instanceof FeatureOption && other.name === this.name && other.state === this.state;
  }

  @typedKwargs(ENABLED)
  enabled(): boolean {
    return this.state === 'enabled';
  }

  @typedKwargs(DISABLED)
  disabled(): boolean {
    return this.state === 'disabled';
  }

  @typedKwargs(AUTO)
  auto(): boolean {
    return this.state === 'auto';
  }

  @typedKwargs(ALLOWED)
  allowed(): boolean {
    return this.state !== 'disabled';
  }

  @typedKwargs(DISABLE_AUTO_IF)
  disableAutoIf(_call: BuiltinCall, { condition }: Args<typeof DISABLE_AUTO_IF>): FeatureOption {
    return condition && this.auto() ? this.forced('disabled') : this;
  }

  @typedKwargs(ENABLE_AUTO_IF)
  enableAutoIf(_call: BuiltinCall, { condition }: Args<typeof ENABLE_AUTO_IF>): FeatureOption {
    return condition && this.auto() ? this.forced('enabled') : this;
  }

  @typedKwargs(REQUIRE)
  require(_call: BuiltinCall, { condition, error_message }: Args<typeof REQUIRE>): FeatureOption {
    return condition ? this : this.forced('disabled', error_message);
  }

  @typedKwargs(ENABLE_IF)
  enableIf(_call: BuiltinCall, { condition, error_message }: Args<typeof ENABLE_IF>): FeatureOption {
    return condition ? this.forced('enabled', error_message) : this;
  }

  @typedKwargs(DISABLE_IF)
  disableIf(_call: BuiltinCall, { condition, error_message }: Args<typeof DISABLE_IF>): FeatureOption {
    return condition ? this.forced('disabled', error_message) : this;
  }

  private forced(state: FeatureState, reason = ''): FeatureOption {
    if (this.auto() || this.state === state) return new FeatureOption(this.name, state);
    throw new BuildError(`the feature '${this.name}' cannot be ${this.state}${reason && `: ${reason}`}`, {
      notes: [`set the option '${this.name}' to 'auto' or '${state}'`],
    });
  }
}

export const featureOption: Type<FeatureOption> = objectOf('feature', () => FeatureOption);

/** The type of the `required` keyword. It is `true` when it is not given; `.default(false)` changes that. */
export const required: Type<boolean | FeatureOption> = oneOf(bool, featureOption).default(true);

export interface Requirement {
  /** Not finding it is an error. */
  readonly required: boolean;
  /** It is not to be looked for at all. */
  readonly disabled: boolean;
  /** The name of the feature option that decided, if one did. */
  readonly feature?: string;
}

export function requirementOf(value: boolean | FeatureOption): Requirement {
  if (typeof value === 'boolean') return { required: value, disabled: false };
  return { required: value.enabled(), disabled: value.disabled(), feature: value.name };
}
