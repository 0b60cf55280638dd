// The mistakes that main.ts plants. Each kind finds its sites in the syntax alone, by what Meson's manual says.
import type { Span } from '../../src/diagnostics/diagnostic.js';
import type * as ast from '../../src/parser/ast.js';

/** One edit that turns sound code into a mistake. */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export interface Site {
  readonly node: ast.Statement;
  readonly isStatement: boolean;
  /** The project's lowest Meson, as `major * 100 + minor`. Absent in a file that compares Meson's version. */
  readonly lowestMeson?: number;
}

/** `draw(n)` gives a number below `n`. */
type Kind = (site: Site, draw: (count: number) => number) => Edit[];
type Call = ast.FunctionCall | ast.MethodCall;

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const TAKE_ANYTHING = words(`message warning error debug summary format contains get is_disabler`);
const BOOL_KEYWORDS = words(`install required native static build_by_default check capture copy pic is_parallel`);
const TEXT_OR_OBJECT_KEYWORDS = words(`dependencies link_with include_directories c_args cpp_args link_args sources
  compile_args input output command args prefix name description install_dir subdir language configuration depends`);
const NO_ARGUMENTS = words(`found enabled disabled allowed system cpu_family get_id project_version project_name length
  current_source_dir current_build_dir full_path to_int to_upper to_lower stdout returncode get_argument_syntax`);
const ONE_ARGUMENT = words(`get_option subdir import subproject get_compiler has_header has_function has_argument sizeof
  startswith endswith has_key has_type check_header compiles`);
const GIVE_OBJECT_WITHOUT = words(`found enabled disabled allowed auto`);
const REQUIRED_KEYWORDS: Readonly<Record<string, string>> = {
  ...{ add_project_arguments: 'language', add_global_arguments: 'language', add_project_link_arguments: 'language' },
  ...{ custom_target: 'output', configure_file: 'output', generator: 'output', vcs_tag: 'output' },
  ...{ run_target: 'command', install_subdir: 'install_dir', install_symlink: 'pointing_to' },
};
/** Statements, each with the Meson that brought something in it. */
const NEW_FEATURES: readonly (readonly [number, string])[] = [
  [56, "planted = 'abc'.substring(1)"],
  [58, 'planted = range(3)'],
  [58, "planted = f'text'"],
  [60, "install_emptydir('planted')"],
  [64, "planted = import('fs').copyfile('meson.build', 'planted')"],
  [101, "planted = get_option('auto_features').enable_if(false)"],
  [102, 'planted = meson.project_name().splitlines()'],
  [103, 'planted = 7.to_string(fill : 3)'],
  [104, "planted = files('meson.build')[0].full_path()"],
  [105, "planted = environment()\nplanted.unset('A')"],
  [109, 'planted = [[1]].flatten()'],
  [110, "planted = {'a' : 1}.values()"],
];

function isCall(node: ast.Statement): node is Call {
  return node.kind === 'call' || node.kind === 'method';
}

/** A slip of the fingers inside a name: a letter is doubled, dropped or swapped with the next. */
function misspelt(name: string, draw: (count: number) => number): string {
  const at = 1 + draw(Math.max(1, name.length - 2));
  const [before, letter, next, after] = [name.slice(0, at), name.charAt(at), name.charAt(at + 1), name.slice(at + 2)];
  const slips = [letter + letter + next, next, next + letter].map((middle) => before + middle + after);
  const slip = slips[draw(3)] ?? name;
  // In a short name or among digits, a slip may well give another name that exists.
  return slip === name || name.length < 6 || /\d/.test(letter + next) ? `${name}qq` : slip;
}

function rename({ name, span }: ast.Identifier, draw: (count: number) => number): Edit {
  return { span, text: misspelt(name, draw) };
}

function between(from: Span, to: Span): Span {
  return { ...to, line: from.endLine, column: from.endColumn };
}

function conditionsOf(node: ast.Statement): ast.Expression[] {
  return node.kind === 'if'
    ? node.branches.map(({ condition }) => condition)
    : node.kind === 'ternary'
      ? [node.condition]
      : [];
}

export const MISTAKES: Readonly<Record<string, Kind>> = {
  'unknown function': ({ node }, draw) => (node.kind === 'call' ? [rename(node.callee, draw)] : []),
  'unknown method': ({ node }, draw) => (node.kind === 'method' ? [rename(node.callee, draw)] : []),
  'unknown keyword': ({ node }, draw) => (isCall(node) ? node.keywords.map(({ key }) => rename(key, draw)) : []),
  'unknown variable': ({ node }, draw) => (node.kind === 'identifier' ? [rename(node, draw)] : []),
  'unknown option': ({ node }, draw) => {
    const [name] = node.kind === 'call' && node.callee.name === 'get_option' ? node.positional : [];
    return name?.kind === 'string' && !name.format
      ? [{ span: name.span, text: `'${misspelt(name.value, draw)}'` }]
      : [];
  },
  'type of an argument': ({ node }) => {
    if (!isCall(node) || TAKE_ANYTHING.has(node.callee.name)) return [];
    const [first] = node.positional;
    return [
      ...(first?.kind === 'string' ? [{ span: first.span, text: '7' }] : []),
      ...node.keywords.flatMap(({ key: { name }, value: { span } }) => {
        if (BOOL_KEYWORDS.has(name)) return [{ span, text: "'true'" }];
        return TEXT_OR_OBJECT_KEYWORDS.has(name) ? [{ span, text: '7' }] : [];
      }),
    ];
  },
  'type of an operand': ({ node }) => {
    const [step] = node.kind === 'binary' ? node.steps : [];
    if (node.kind !== 'binary' || !step) return [];
    const { operator, operand } = step;
    if (operator === 'and' || operator === 'or') return [{ span: operand.span, text: "'yes'" }];
    if (operator === '+') return node.first.kind === 'string' ? [{ span: node.first.span, text: '7' }] : [];
    if (operand.kind === 'integer') return [{ span: operand.span, text: `'${operand.value}'` }];
    return operand.kind === 'string' ? [{ span: operand.span, text: '7' }] : [];
  },
  'type of a condition': ({ node }) =>
    conditionsOf(node).flatMap((test) => {
      if (test.kind === 'method' && GIVE_OBJECT_WITHOUT.has(test.callee.name)) {
        return [{ span: between(test.receiver.span, test.span), text: '' }];
      }
      const [step] = test.kind === 'binary' ? test.steps : [];
      const isComparison = step && /^[=!<>]/.test(step.operator) && ['string', 'integer'].includes(step.operand.kind);
      return test.kind === 'binary' && isComparison ? [{ span: between(test.first.span, test.span), text: '' }] : [];
    }),
  'foreach variables': ({ node }) => {
    if (node.kind !== 'foreach') return [];
    const [first, second] = node.variables;
    return [
      second
        ? { span: between(first.span, second.span), text: '' }
        : { span: first.span, text: `${first.name}, planted` },
    ];
  },
  'type of an index': ({ node }) => {
    const index = node.kind === 'index' ? node.index : undefined;
    if (index?.kind === 'integer') return [{ span: index.span, text: `'${index.value}'` }];
    return index?.kind === 'string' ? [{ span: index.span, text: '0' }] : [];
  },
  'number of arguments': ({ node }, draw) => {
    if (!isCall(node) || node.keywords.length > 0) return [];
    const { callee, positional, span } = node;
    if (NO_ARGUMENTS.has(callee.name)) return [{ span: between(callee.span, span), text: "('extra')" }];
    if (!ONE_ARGUMENT.has(callee.name) || positional.length !== 1) return [];
    return [{ span: between(callee.span, span), text: draw(2) === 0 ? '()' : "('c', 'extra')" }];
  },
  'missing keyword': ({ node }) => {
    if (node.kind !== 'call' || !Object.hasOwn(REQUIRED_KEYWORDS, node.callee.name)) return [];
    const members = [...node.positional.map((value) => ({ key: undefined, value })), ...node.keywords];
    const at = members.findIndex(({ key }) => key?.name === REQUIRED_KEYWORDS[node.callee.name]);
    const [previous, member] = [members[at - 1], members[at]];
    return previous && member ? [{ span: between(previous.value.span, member.value.span), text: '' }] : [];
  },
  'too new a feature': ({ node, isStatement, lowestMeson = Infinity }, draw) => {
    const newer = NEW_FEATURES.filter(([since]) => since > lowestMeson);
    const [, text] = newer[draw(newer.length)] ?? [];
    if (!isStatement || !text || (node.kind === 'call' && node.callee.name === 'project')) return [];
    return [{ span: { ...node.span, endLine: node.span.line, endColumn: node.span.column }, text: `${text}\n` }];
  },
};
