import type { Profile, Unit, Workspace } from '../../cargo/index.js';
import type { OptionValue } from '../../graph/project.js';

export type OptionReader = (name: string) => OptionValue | undefined;

export interface ChosenProfile extends Profile {
  /** What a build script sees in `PROFILE`. */
  readonly family: 'debug' | 'release';
}

/** The values of `optimization` and `debug` that stand for one of Cargo's profiles as it is. */
const UNCHANGED: Readonly<Record<string, string>> = { dev: '0 true', release: '3 false' };
const OPT_LEVELS: Readonly<Record<string, string>> = { plain: '0', g: '0' };

/** The profile that the build type stands for, or the one that `name` asks for. */
export function chooseProfile(workspace: Workspace, unit: Unit, option: OptionReader, name?: string): ChosenProfile {
  const optimization = String(option('optimization'));
  const base = optimization === '0' || optimization === 'g' ? 'dev' : 'release';
  let profile = workspace.profile(name ?? base, unit);
  if (name === undefined && unit.side === 'host' && `${optimization} ${String(option('debug'))}` !== UNCHANGED[base]) {
    const optLevel = OPT_LEVELS[optimization] ?? optimization;
    profile = { ...profile, optLevel, debug: option('debug') === true ? '2' : '0', strip: undefined };
  }
  if (option('b_ndebug') === 'true') profile = { ...profile, debugAssertions: false };
  if (option('b_lto') === true && unit.side === 'host') {
    profile = { ...profile, lto: option('b_lto_mode') === 'thin' ? 'thin' : 'fat' };
  }
  return { ...profile, family: workspace.isReleaseProfile(name ?? base) ? 'release' : 'debug' };
}

/**
 * What a crate is to the linker. Libraries always unwind, so that one build of them serves both the tests, which must
 * unwind, and a program that aborts.
 */
export type Linkage = 'library' | 'product' | 'harness';

export function profileArguments(profile: Profile, linkage: Linkage): string[] {
  const { optLevel, debug, lto, codegenUnits, strip, splitDebuginfo } = profile;
  const settings = [
    optLevel !== '0' && `opt-level=${optLevel}`,
    debug !== '0' && `debuginfo=${debug}`,
    `debug-assertions=${profile.debugAssertions ? 'on' : 'off'}`,
    `overflow-checks=${profile.overflowChecks ? 'on' : 'off'}`,
    (lto === false || lto === 'off') && 'embed-bitcode=no',
    (lto === 'off' || (lto !== false && linkage !== 'library')) && `lto=${lto}`,
    linkage === 'product' && profile.panic === 'abort' && 'panic=abort',
    codegenUnits !== undefined && `codegen-units=${codegenUnits}`,
    strip !== undefined && `strip=${strip}`,
    splitDebuginfo !== undefined && `split-debuginfo=${splitDebuginfo}`,
    profile.rpath && 'rpath',
  ];
  return settings.flatMap((setting) => (setting === false ? [] : `-C${setting}`));
}

export function warningArguments(option: OptionReader): string[] {
  if (option('warning_level') === '0') return ['-Awarnings'];
  return option('werror') === true ? ['-Dwarnings'] : [];
}
