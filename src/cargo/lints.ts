import { isTable, type TomlTable } from './toml.js';

const LEVELS = ['forbid', 'deny', 'warn', 'allow'] as const;

/** Turns a `[lints]` table into arguments for rustc. A later argument wins, so the highest priority comes last. */
export function readLintArguments(lints: TomlTable): string[] {
  const tools = lints.keys().filter((tool) => tool !== 'cargo');
  const entries = tools.flatMap((tool) => {
    const table = lints.table(tool);
    return table.keys().map((name) => {
      const detail = isTable(table.get(name)) ? table.table(name) : undefined;
      const level = detail ? detail.choice('level', LEVELS) : table.choice(name, LEVELS);
      if (level === undefined) throw table.error(name, `the lint '${name}' has no 'level'`);
      const argument = `--${level}=${tool === 'rust' ? '' : `${tool}::`}${name}`;
      return { name, argument, priority: detail?.integer('priority') ?? 0 };
    });
  });
  entries.sort((a, b) => a.priority - b.priority || (a.name < b.name ? 1 : -1));
  const rust = lints.table('rust');
  const expected = isTable(rust.get('unexpected_cfgs')) ? rust.table('unexpected_cfgs').strings('check-cfg') : [];
  return [...entries.map(({ argument }) => argument), ...(expected ?? []).flatMap((cfg) => ['--check-cfg', cfg])];
}
