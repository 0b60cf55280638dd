import type { Command } from 'commander';

/**
 * Meson takes any unambiguous start of a long flag, such as `--print-error`, and scripts rely on it.
 * This spells them out, and drops the `=` of `-C=dir`.
 */
export function spellOutFlags(command: Command, words: readonly string[]): string[] {
  const longFlags = [...command.options.flatMap((option) => option.long ?? []), '--help'];
  // The words after the first operand of such a command belong to another program.
  const endsAtOperand = command.registeredArguments.some((argument) => argument.name() === 'command');
  const result = [...words];
  for (let index = 0; index < result.length; index++) {
    const word = result[index] ?? '';
    if (word === '--' || (endsAtOperand && !word.startsWith('-'))) break;
    const [, written, value] = /^(--[^=]+|-[^-])(?:=([^]*))?$/.exec(word) ?? [];
    if (written === undefined) continue;
    const matches = written.startsWith('--') ? longFlags.filter((flag) => flag.startsWith(written)) : [];
    const flag = matches.length === 1 ? (matches[0] ?? written) : written;
    const option = command.options.find(({ long, short }) => flag === long || flag === short);
    if (value === undefined) {
      result[index] = flag;
      if (option?.required || (option?.optional && !result[index + 1]?.startsWith('-'))) index++;
    } else if (flag.startsWith('--')) result[index] = `${flag}=${value}`;
    else if (option?.required) result.splice(index++, 1, flag, value);
  }
  return result;
}
