import { BuildError, type KconfigSetting } from '../../interpreter/module-api.js';
import { isEnabled } from './values.js';

const TRISTATE = `#[allow(dead_code)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tristate { N, M, Y }`;

/** Linux starts no program that has an argument of more than 128 KiB. */
const NAMES_PER_ARGUMENT = 500;

function identifier({ name }: KconfigSetting): string {
  if (/^[A-Za-z_]\w*$/.test(name)) return name;
  throw new BuildError(`'${name}' cannot be a name in Rust`, {
    notes: ["use a prefix, and no '-' in a symbol's name"],
  });
}

function rustString(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\p{Cc}\p{Cf}]/gu, (unit) => `\\u{${unit.codePointAt(0)?.toString(16)}}`)}"`;
}

function declare(settings: readonly KconfigSetting[], values = ''): string[] {
  if (settings.length === 0) return [];
  const names = settings.slice(0, NAMES_PER_ARGUMENT).map(identifier);
  return ['--check-cfg', `cfg(${names.join(',')}${values})`, ...declare(settings.slice(names.length), values)];
}

export function rustArguments(settings: readonly KconfigSetting[]): string[] {
  return [
    ...settings
      .filter(isEnabled)
      .flatMap((setting) => [
        ...['--cfg', identifier(setting)],
        ...(setting.type === 'tristate' ? ['--cfg', `${setting.name}="${setting.text}"`] : []),
      ]),
    // One --check-cfg has rustc check every name, and these two are not among those that it knows.
    ...['--check-cfg', 'cfg(docsrs,test)'],
    ...declare(settings.filter(({ type }) => type !== 'tristate')),
    ...declare(
      settings.filter(({ type }) => type === 'tristate'),
      ',values(none(),"y","m")',
    ),
  ];
}

export function rustVariables(settings: readonly KconfigSetting[]): [string, string][] {
  return settings.flatMap((setting): [string, string][] => {
    if (setting.type === 'none') return [];
    const { name, text } = setting;
    if (setting.type !== 'hex') return [[name, text]];
    return [
      [name, String(setting.number)],
      [`${name}_HEX_STR`, text],
    ];
  });
}

function typedValue(setting: KconfigSetting): string | undefined {
  switch (setting.type) {
    case 'none':
      return undefined;
    case 'bool':
      return `bool = ${setting.text === 'y'}`;
    case 'tristate':
      return `Tristate = Tristate::${setting.text.toUpperCase()}`;
    case 'string':
      return `&str = ${rustString(setting.text)}`;
    case 'int':
      return `${BigInt.asIntN(64, setting.number) === setting.number ? 'i64' : 'i128'} = ${setting.number}`;
    case 'hex':
      return `${BigInt.asUintN(64, setting.number) === setting.number ? 'u64' : 'u128'} = 0x${setting.number.toString(16)}`;
  }
}

/** It has no inner attribute, so it serves both `mod` and `include!`. */
export function renderConstants(settings: readonly KconfigSetting[]): string {
  const constants = settings.flatMap((setting) => {
    const value = typedValue(setting);
    return value === undefined
      ? []
      : `#[allow(dead_code, non_upper_case_globals)]\npub const ${identifier(setting)}: ${value};`;
  });
  const types = settings.some(({ type }) => type === 'tristate') ? [TRISTATE] : [];
  return ['// Written by kaon from .config; edits will be lost.', ...types, ...constants, ''].join('\n');
}
