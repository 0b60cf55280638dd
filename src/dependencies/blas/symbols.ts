import { Miss, refined, type Attempt } from '../finder.js';
import type { BlasOptions } from './options.js';

const SYMBOL_OF_PART = { cblas: 'cblas_dgemm', lapack: 'zungqr_', lapacke: 'LAPACKE_zungqr' } as const;

/** One symbol of each part that is asked for, with those that the library always has. */
export function symbolsFor({ parts }: BlasOptions, always: readonly string[]): string[] {
  return [...new Set([...always, ...parts.map((part) => SYMBOL_OF_PART[part])])];
}

function programCalling(symbols: readonly string[]): string {
  const declarations = symbols.map((symbol) => `void ${symbol}(void);\n`).join('');
  const calls = symbols.map((symbol) => `${symbol}(); `).join('');
  return `#ifdef __cplusplus\nextern "C" {\n#endif\n${declarations}#ifdef __cplusplus\n}\n#endif\nint main(void) { ${calls}return 0; }\n`;
}

/** Accepts what an attempt finds if it has the symbols with one of the suffixes, which goes in its variables. */
export function withSymbols(
  attempt: Attempt,
  options: BlasOptions,
  symbols: readonly string[],
  suffixes: readonly string[],
): Attempt {
  return refined(attempt, (found, { system, request }) => {
    const prober = system.prober(request.language);
    if (!prober) return new Miss('the project has no C compiler to check its symbols with');
    const named = (suffix: string): string[] => symbols.map((symbol) => symbol + suffix);
    const suffix = suffixes.find((each) =>
      prober.succeeds('link', programCalling(named(each)), { linkArgs: found.linkArgs }).wait(),
    );
    if (suffix !== undefined) return { ...found, variables: { interface: options.interface, symbol_suffix: suffix } };
    const wanted = suffixes.map((each) => named(each).join(' and ')).join(', or ');
    return new Miss(`${found.name ?? found.linkArgs?.join(' ')} does not have ${wanted}`);
  });
}
