import type { NodeKind, Outline, Relation } from './page/model.js';

const LOOKS: Readonly<Record<NodeKind, string>> = {
  executable: 'fillcolor="#d3f0d9"',
  static_library: 'fillcolor="#d9e7fd"',
  shared_library: 'fillcolor="#e8defc"',
  shared_module: 'fillcolor="#fbdcec"',
  preprocess: 'shape=note, fillcolor="#fdeecb"',
  custom: 'shape=note, fillcolor="#fdeecb"',
  run: 'shape=hexagon, fillcolor="#d2f1f0"',
  alias: 'shape=hexagon, fillcolor="#eeeeee"',
  dependency: 'shape=ellipse, fillcolor="#eeeeee"',
};

const LINKS: readonly Relation[] = ['links', 'links whole', 'takes objects', 'uses'];
const ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '&': '&amp;' };

/** Graphviz reads escapes and HTML entities in a label. It cannot draw a control character, so its code is shown. */
function label(text: string): string {
  const shownCode = (character: string): string => `\\\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `label="${text.replace(/["\\&\p{Cc}]/gu, (character) => ESCAPES[character] ?? shownCode(character))}"`;
}

/** An arrow points at what is needed. */
export function renderDot({ title, nodes }: Outline): string {
  const byProject = new Map<string, string[]>();
  for (const [index, { name, kind, project, file, line }] of nodes.entries()) {
    const lines = byProject.get(project) ?? [];
    lines.push(`n${index} [${label(`${name}\n${file}:${line}`)}, class=${kind}, ${LOOKS[kind]}];`);
    byProject.set(project, lines);
  }
  const boxes = [...byProject].flatMap(([project, lines], index) =>
    project === ''
      ? lines
      : [`subgraph cluster_${index} {`, ...[`${label(project)};`, ...lines].map((line) => `  ${line}`), '}'],
  );
  const arrows = nodes.flatMap(({ needs }, index) =>
    needs.map(({ node, relation }) => `n${index} -> n${node}${LINKS.includes(relation) ? '' : ' [style=dashed]'};`),
  );
  const settings = [
    `graph [${label(title)}, labelloc=t, rankdir=LR, fontname=Helvetica];`,
    'node [shape=box, style=filled, fontname=Helvetica, fontsize=11];',
  ];
  return `digraph {\n${[...settings, ...boxes, ...arrows].map((line) => `  ${line}\n`).join('')}}\n`;
}
