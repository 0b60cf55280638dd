import type { KconfigSetting } from '../../interpreter/module-api.js';

/** Two question marks could start a trigraph. */
function cString(text: string): string {
  return `"${text.replace(/["\\]|(?<=\?)\?(?=[=/'()!<>-])/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

/** The macros of one option. `false` leaves a macro undefined. */
export function macrosOf(setting: KconfigSetting): [name: string, value: string | bigint | false][] {
  const { name } = setting;
  switch (setting.type) {
    case 'none':
      return [[name, false]];
    case 'bool':
      return [[name, setting.text === 'y' && 1n]];
    case 'tristate':
      return [
        [name, setting.text === 'y' && 1n],
        [`${name}_MODULE`, setting.text === 'm' && 1n],
      ];
    case 'string':
      return [[name, cString(setting.text)]];
    case 'int':
      return [[name, setting.number]];
    case 'hex':
      return [[name, setting.text]];
  }
}

/** In the form of Linux's `autoconf.h`. */
export function renderHeader(settings: Iterable<KconfigSetting>, title: string | undefined): string {
  const comment = ['Automatically generated file; DO NOT EDIT.', ...(title === undefined ? [] : [title])];
  const lines = [
    '/*',
    ...comment.map((line) => ` * ${line.replace(/\*(?=\/)|\/(?=\*)/g, '$& ')}`),
    ' */',
    ...[...settings].flatMap(macrosOf).flatMap(([name, value]) => (value === false ? [] : `#define ${name} ${value}`)),
  ];
  return `${lines.join('\n')}\n`;
}
