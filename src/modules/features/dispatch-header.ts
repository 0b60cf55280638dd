import { str, type Type } from '../../interpreter/module-api.js';
import type { Support } from './support.js';

export const macroPrefix: Type<string> = str
  .check((text) => (/^([A-Za-z_]\w*)?$/.test(text) ? undefined : `must be the start of a C name, not '${text}'`))
  .default('');

/** C89 and C++98 have variadic macros only as an extension, which `-Wpedantic` remarks on. */
const ALLOW_VARIADIC = `#if defined(__GNUC__) && !defined(__STDC_VERSION__) && (!defined(__cplusplus) || __cplusplus < 201103L)
#pragma GCC system_header
#endif
`;

/** The header that lists a source's targets as macros. It has no guard, as each one redefines the same names. */
export function dispatchHeader(targets: readonly Support[], hasBaseline: boolean, prefix: string): string {
  const expand = `${prefix}_MTARGETS_EXPAND`;
  const calls = targets.map(({ detect, targetName }) => {
    const usable = detect.length > 0 ? `(${detect.map((name) => `TEST_CB(${name})`).join('&&')})` : '1';
    return ` \\\n${expand}(EXEC_CB(${usable}, ${targetName}, __VA_ARGS__))`;
  });
  const macros = [
    [expand, '(X) X'],
    [`${prefix}MTARGETS_CONF_BASELINE`, `(EXEC_CB, ...)${hasBaseline ? ` ${expand}(EXEC_CB(__VA_ARGS__))` : ''}`],
    [`${prefix}MTARGETS_CONF_DISPATCH`, `(TEST_CB, EXEC_CB, ...)${calls.join('')}`],
  ];
  const definitions = macros.map(([name, rest]) => `#undef ${name}\n#define ${name}${rest}\n`);
  const notice = '/* Written by features.multi_targets(); edits will be lost. */\n';
  return [notice, ALLOW_VARIADIC, ...definitions].join('\n');
}
