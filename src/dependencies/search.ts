import { BuildError } from '../diagnostics/diagnostic.js';
import { cmakePackage } from './cmake/package.js';
import { Miss, type Attempt, type Finder, type Found, type Method, type Request, type Search } from './finder.js';
import { FINDERS, LACKING } from './finders/index.js';
import { pkgConfigPackage } from './pkg-config.js';
import { versionProblem } from './versions.js';

export interface SearchResult {
  readonly found?: Found;
  /** Each attempt that failed, and why. */
  readonly misses: readonly { readonly method: string; readonly reason: string }[];
}

const GENERIC: Finder = { attempts: [pkgConfigPackage(), cmakePackage()] };

/** The finder of a name that has its own. */
export function specialFinder(name: string): Finder | undefined {
  const lower = name.toLowerCase();
  return Object.hasOwn(FINDERS, lower) ? FINDERS[lower] : undefined;
}

/** Says so, if Meson has a way to answer this request that kaon does not. */
export function unsupportedLookup(name: string, method: Method): string | undefined {
  if (method === 'dub') return "kaon does not support method: 'dub'";
  return LACKING.has(name.toLowerCase()) ? `kaon does not support Meson's own lookup of '${name}'` : undefined;
}

function attemptsFor(request: Request): readonly Attempt[] {
  const special = specialFinder(request.name);
  if (request.language !== undefined && !special?.takesLanguage) {
    throw new BuildError(`the dependency '${request.name}' does not differ by language`, { argument: 'language' });
  }
  const { attempts } = special ?? GENERIC;
  const all = typeof attempts === 'function' ? attempts(request) : attempts;
  if (request.method === 'auto') return all;
  const chosen = all.filter(({ method }) => method === request.method);
  if (chosen.length > 0 || !special) return chosen;
  const methods = [...new Set(['auto', ...all.map(({ method }) => method)])].map((method) => `'${method}'`);
  throw new BuildError(`the dependency '${request.name}' cannot be found with method '${request.method}'`, {
    argument: 'method',
    notes: [`its methods are ${methods.join(', ')}`],
  });
}

const KINDS: Readonly<Record<string, string>> = { 'pkg-config': 'pkgconfig' };

/** Looks for a dependency on the system, in each way that it has, until one gives a version that fits. */
export function searchSystem(search: Search): SearchResult {
  const { request } = search;
  const name = specialFinder(request.name) ? request.name.toLowerCase() : request.name;
  const misses: { method: string; reason: string }[] = [];
  for (const { method, find } of attemptsFor(request)) {
    const outcome = find(search);
    const reason = outcome instanceof Miss ? outcome.reason : versionProblem(outcome.version, request.version);
    if (reason === undefined) {
      return { found: { name, kind: KINDS[method] ?? method, versionConditions: request.version, ...outcome }, misses };
    }
    misses.push({ method, reason });
  }
  return { misses };
}
