import { html, KIND_NAMES, linkTo, svg } from './elements.js';
import type { OutlineNode } from './model.js';
import type { Direction, Network } from './network.js';

const BOX = { narrowest: 130, widest: 240, height: 38 };
const GAP = { x: 44, y: 8 };
const MARGIN = 16;
const MOST_ROWS = 9;

export interface View {
  /** How many steps are drawn on each side. */
  readonly depth: number;
  /** The room that there is, in pixels. */
  readonly width: number;
  /** Whether a tall column is drawn whole. */
  readonly whole: boolean;
  readonly onExpand: () => void;
}

interface Column {
  readonly nodes: readonly OutlineNode[];
  /** How many more are as far away. */
  readonly hidden: number;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

/** The columns of one side, nearest first. Each follows the order of the one before, so that few wires cross. */
function sideOf(network: Network, centre: OutlineNode, direction: Direction, { depth, whole }: View): Column[] {
  let nodes = [centre];
  return network
    .rings(centre, direction)
    .slice(0, depth)
    .map((ring) => {
      const wired = new Set(nodes.flatMap((node) => network.neighbours(node, direction).map((each) => each.node)));
      const room = whole || ring.length <= MOST_ROWS ? ring.length : MOST_ROWS - 1;
      nodes = ring.filter((node) => wired.has(node)).slice(0, room);
      return { nodes, hidden: ring.length - nodes.length };
    });
}

function wire(from: Point, to: Point): SVGElement {
  const bend = (from.x + to.x) / 2;
  const curve = `M${from.x} ${from.y}C${bend} ${from.y} ${bend - 6} ${to.y} ${to.x - 6} ${to.y}h6`;
  return svg('path', { d: `${curve}m-6 -3.5l6 3.5l-6 3.5` });
}

function lightOnVisit(box: HTMLElement, path: SVGElement): void {
  for (const event of ['pointerenter', 'focus']) box.addEventListener(event, () => path.classList.add('lit'));
  for (const event of ['pointerleave', 'blur']) box.addEventListener(event, () => path.classList.remove('lit'));
}

/** Draws a node between its users, on the left, and its needs. */
export function draw(network: Network, centre: OutlineNode, view: View): HTMLElement {
  const columns = [
    ...sideOf(network, centre, 'users', view).reverse(),
    { nodes: [centre], hidden: 0 },
    ...sideOf(network, centre, 'needs', view),
  ];
  const fitting = Math.floor((view.width - 2 * MARGIN + GAP.x) / columns.length - GAP.x);
  const boxWidth = Math.min(Math.max(fitting, BOX.narrowest), BOX.widest);
  const rowsOf = ({ nodes, hidden }: Column): number => nodes.length + Math.sign(hidden);
  const rows = Math.max(...columns.map(rowsOf));
  const width = columns.length * (boxWidth + GAP.x) - GAP.x + 2 * MARGIN;
  const height = rows * (BOX.height + GAP.y) - GAP.y + 2 * MARGIN;

  const placed = new Map<OutlineNode, Point & { readonly column: number; readonly box: HTMLElement }>();
  const boxes = columns.flatMap((members, column) => {
    const x = MARGIN + column * (boxWidth + GAP.x);
    // Whole columns hang from the top, so that a short one is in sight beside one of hundreds.
    const spare = Math.max(Math.min(rows, MOST_ROWS) - rowsOf(members), 0) / 2;
    const topOf = (row: number): number => MARGIN + (spare + row) * (BOX.height + GAP.y);
    const attributes = (row: number): Record<string, string> => ({
      class: 'box',
      style: `left:${x}px;top:${topOf(row)}px;width:${boxWidth}px;height:${BOX.height}px`,
    });
    const links = members.nodes.map((node, row) => {
      const box = linkTo(node, KIND_NAMES[node.kind], {
        ...attributes(row),
        ...(node === centre && { 'aria-current': 'true' }),
      });
      placed.set(node, { x, y: topOf(row) + BOX.height / 2, column, box });
      return box;
    });
    if (members.hidden === 0) return links;
    const more = html('button', attributes(links.length), [`${members.hidden} more`]);
    more.addEventListener('click', view.onExpand);
    return [...links, more];
  });

  const wires = [...placed].flatMap(([user, from]) =>
    network.neighbours(user, 'needs').flatMap(({ node }) => {
      const to = placed.get(node);
      if (to?.column !== from.column + 1) return [];
      const path = wire({ x: from.x + boxWidth, y: from.y }, to);
      for (const { box } of [from, to]) lightOnVisit(box, path);
      return path;
    }),
  );
  const sheet = svg('svg', { width: String(width), height: String(height), 'aria-hidden': 'true' }, wires);
  return html('div', { class: 'drawing', style: `width:${width}px` }, [sheet, ...boxes]);
}
