import { join } from 'node:path';
import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Host } from '../../host/host.js';
import { parseJson } from '../../host/json.js';
import { readText } from '../../host/text.js';
import { readInstalledFiles, type InstalledFile } from './installed-files.js';
import { JsonField } from './json-field.js';

export interface ExpectedLine {
  readonly line: string;
  readonly isPattern: boolean;
  /** How often it must appear. Absent for once or more. */
  readonly count?: number;
}

/** One run of a case, with one value of each option in its matrix. */
export interface Variant {
  readonly options: ReadonlyMap<string, string>;
  /** It runs only if each language has the compiler of this id. */
  readonly compilers: readonly (readonly [language: string, id: string])[];
  /** A variable is set under which it must not run. */
  readonly ruledOutBy?: string;
  readonly expectsSkip: boolean;
}

/** What a case's `test.json` says. */
export interface CaseSpec {
  readonly env: ReadonlyMap<string, string>;
  readonly installed: readonly InstalledFile[];
  readonly stdout: readonly ExpectedLine[];
  /** A version condition for each program that it needs. */
  readonly tools: ReadonlyMap<string, string>;
  readonly unsetOptions: readonly string[];
  readonly variants: readonly Variant[];
}

export const MAX_VARIANTS = 10_000;
const SKIP_KEYS = ['skip_on_env', 'expect_skip_on_jobname', 'expect_skip_on_os'] as const;

function readSkips(
  host: Host,
  fields: Record<(typeof SKIP_KEYS)[number], JsonField>,
): Omit<Variant, 'options' | 'compilers'> {
  const job = host.env['MESON_CI_JOBNAME'];
  const { system } = host.platform;
  return {
    ruledOutBy: fields.skip_on_env.texts().find((name) => host.env[name] !== undefined),
    expectsSkip:
      fields.expect_skip_on_jobname.texts().some((part) => job?.includes(part)) ||
      fields.expect_skip_on_os.texts().some((os) => (os.startsWith('!') ? os.slice(1) !== system : os === system)),
  };
}

function optionText(field: JsonField): string {
  return typeof field.value === 'boolean' || typeof field.value === 'number' ? String(field.value) : field.text();
}

function withChoice(host: Host, variant: Variant, option: string, choice: JsonField): Variant {
  const fields = choice.members('val', 'compilers', ...SKIP_KEYS);
  const skips = readSkips(host, fields);
  return {
    options: fields.val.given ? new Map([...variant.options, [option, optionText(fields.val)]]) : variant.options,
    compilers: [...variant.compilers, ...fields.compilers.textsByKey()],
    ruledOutBy: variant.ruledOutBy ?? skips.ruledOutBy,
    expectsSkip: variant.expectsSkip || skips.expectsSkip,
  };
}

function expandMatrix(host: Host, matrix: JsonField, base: Variant): Variant[] {
  const { options, exclude } = matrix.members('options', 'exclude');
  let variants = [base];
  for (const [option, choices] of options.entries()) {
    if (variants.length * choices.items().length > MAX_VARIANTS) {
      throw new BuildError(`test.json: matrix.options has more than ${MAX_VARIANTS} combinations`);
    }
    variants = variants.flatMap((variant) => choices.items().map((item) => withChoice(host, variant, option, item)));
  }
  const rules = exclude.items().map((rule) => rule.entries());
  return variants.filter((variant) =>
    rules.every((rule) =>
      rule.some(([name, value]) => variant.options.get(name) !== (value.given && optionText(value))),
    ),
  );
}

function readExpectedLine(field: JsonField): ExpectedLine {
  const { line, match, count } = field.members('line', 'match', 'count');
  return { line: line.text(), isPattern: match.given?.choice('literal', 're') === 're', count: count.given?.count() };
}

export function readCaseSpec(host: Host, dir: string): CaseSpec {
  const path = join(dir, 'test.json');
  const root = new JsonField(parseJson(readText(host, path) ?? '{}', path), 'test.json');
  // `cleanup` lists what a run leaves in the source folder; here the whole copy is thrown away.
  const fields = root.members(
    'env',
    'installed',
    'stdout',
    'tools',
    'do_not_set_opts',
    'matrix',
    'cleanup',
    ...SKIP_KEYS,
  );
  return {
    env: fields.env.textsByKey(),
    installed: readInstalledFiles(fields.installed),
    stdout: fields.stdout.items().map(readExpectedLine),
    tools: fields.tools.textsByKey(),
    unsetOptions: fields.do_not_set_opts.items().map((item) => item.choice('prefix', 'libdir')),
    variants: expandMatrix(host, fields.matrix, { options: new Map(), compilers: [], ...readSkips(host, fields) }),
  };
}
