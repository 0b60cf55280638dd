// Cargo writes lock files and the manifests of published crates in one regular form: headers, and on each other line a
// key with a scalar or a list of strings. A setup reads hundreds of them before V8 has optimised anything, and then one
// regular expression for each statement is several times as fast as a parser that looks at each character.

import type { TomlData } from './model.js';

type Table = Record<string, unknown>;

const CONTROL = String.raw`\0-\x1f\x7f`;
/** Only with the escapes that JSON has too. */
const BASIC = String.raw`"[^"\\${CONTROL}]*(?:\\["\\nt][^"\\${CONTROL}]*)*"`;
const LITERAL = `'[^'${CONTROL}]*'`;
const STRING = `(?:${BASIC}|${LITERAL})`;
const KEY = String.raw`(?:[\w-]+|${STRING})`;
const PATH = String.raw`${KEY}(?:\.${KEY}){0,7}`;
const LIST = String.raw`\[[ \n]*(?:${STRING},[ \n]*)*(?:${STRING}[ \n]*)?\]`;
const LINES = String.raw`"""\n[^"\\\0-\t\v-\x1f\x7f]*"""`;
const VALUE = String.raw`${LINES}|${STRING}|${LIST}|true|false|0|-?[1-9]\d{0,8}`;
const STATEMENT = new RegExp(
  String.raw`(?:(${KEY}) = (${VALUE})|\[(${PATH})\]|\[\[(${PATH})\]\]|#[^${CONTROL}]*|)(?:\n+|$)`,
  'y',
);
const PATH_PART = new RegExp(KEY, 'g');
const LIST_ITEM = new RegExp(STRING, 'g');

function unquote(text: string): string {
  if (text[0] === '"' && text.includes('\\')) return JSON.parse(text) as string;
  return text[0] === '"' || text[0] === "'" ? text.slice(1, -1) : text;
}

function valueOf(text: string): unknown {
  if (text[0] === '[') return text.match(LIST_ITEM)?.map(unquote) ?? [];
  if (text.startsWith('"""')) return text.slice('"""\n'.length, -'"""'.length);
  return text[0] === '"' || text[0] === "'" ? unquote(text) : JSON.parse(text);
}

function newTable(): Table {
  return Object.create(null) as Table;
}

/** Gives `undefined` if the header names, or leads through, something that is already there and is of another kind. */
function openTable(root: Table, path: string, isListed: boolean): Table | undefined {
  const keys = path.match(PATH_PART) ?? [];
  const last = unquote(keys.pop() ?? '');
  let parent = root;
  for (const key of keys) {
    const next = (parent[unquote(key)] ??= newTable());
    if (typeof next !== 'object' || Array.isArray(next)) return undefined;
    parent = next as Table;
  }
  const [table, earlier] = [newTable(), parent[last]];
  if (earlier === undefined) parent[last] = isListed ? [table] : table;
  else if (isListed && Array.isArray(earlier) && typeof earlier[0] === 'object') earlier.push(table);
  else return undefined;
  return table;
}

/** Gives `undefined` for any other text, valid or not, which is left to the full parser. */
export function parseRegularToml(text: string): TomlData | undefined {
  const root = newTable();
  let table: Table | undefined = root;
  STATEMENT.lastIndex = 0;
  while (STATEMENT.lastIndex < text.length) {
    const match = STATEMENT.exec(text);
    if (!match) return undefined;
    const header = match[3] ?? match[4];
    if (header !== undefined) table = openTable(root, header, match[3] === undefined);
    if (!table) return undefined;
    if (match[1] === undefined) continue;
    const key = unquote(match[1]);
    if (key in table) return undefined;
    table[key] = valueOf(match[2] ?? '');
  }
  return root;
}
