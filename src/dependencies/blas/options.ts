import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Request } from '../finder.js';

const PARTS = ['cblas', 'lapack', 'lapacke'] as const;

/** What the `modules` of a BLAS or LAPACK dependency ask for. */
export interface BlasOptions {
  /** Whether integers have 32 or 64 bits. */
  readonly interface: string;
  readonly parts: readonly (typeof PARTS)[number][];
  /** The entries of the form `name: value`. */
  readonly settings: ReadonlyMap<string, string>;
}

/** `further` has the settings of one library, each with the values that it allows. */
export function readBlasOptions(
  { name, modules }: Request,
  further: Readonly<Record<string, readonly string[]>> = {},
): BlasOptions {
  const choices = Object.entries({ interface: ['lp64', 'ilp64'], ...further });
  const allowed = [...PARTS, ...choices.flatMap(([key, values]) => values.map((value) => `${key}: ${value}`))];
  const settings = new Map<string, string>();
  for (const module of modules) {
    const [key = '', value] = module.split(/\s*:\s*/);
    const blame = { argument: 'modules', value: module };
    if (!allowed.includes(module.replace(/\s*:\s*/, ': '))) {
      const notes = [`its modules are ${allowed.map((each) => `'${each}'`).join(', ')}`];
      throw new BuildError(`the dependency '${name}' has no module '${module}'`, { ...blame, notes });
    }
    if (settings.has(key)) throw new BuildError(`'${key}' is given twice in the modules of '${name}'`, blame);
    if (value !== undefined) settings.set(key, value);
  }
  const parts = PARTS.filter((part) => modules.includes(part));
  return { interface: settings.get('interface') ?? 'lp64', parts, settings };
}
