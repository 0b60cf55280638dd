import type { KconfigSetting } from '../../interpreter/module-api.js';

export function integer(number: bigint): number | bigint {
  return Number.isSafeInteger(Number(number)) ? Number(number) : number;
}

/** Whether it is `y` or `m`, or has a string or a number. */
export function isEnabled(setting: KconfigSetting): boolean {
  if (setting.type === 'bool' || setting.type === 'tristate') return setting.text !== 'n';
  return setting.type !== 'none';
}

export function valueOf(setting: KconfigSetting): string | boolean | number | bigint | undefined {
  if (setting.type === 'none') return undefined;
  if (setting.type === 'int' || setting.type === 'hex') return integer(setting.number);
  return setting.type === 'bool' ? setting.text === 'y' : setting.text;
}

export function renderJson(settings: readonly KconfigSetting[]): string {
  const members = settings.flatMap((setting) => {
    const value = valueOf(setting);
    if (value === undefined) return [];
    return `\n  ${JSON.stringify(setting.name)}: ${typeof value === 'bigint' ? value : JSON.stringify(value)}`;
  });
  return `{${members.join(',')}\n}\n`;
}
