import { draw } from './drawing.js';
import { html, KIND_NAMES, linkTo, placeOf } from './elements.js';
import type { OutlineNode } from './model.js';
import type { Direction, Network } from './network.js';

const DEPTHS = ['1', '2', '3', '5', '10'];

function heading(node: OutlineNode): HTMLElement {
  const project = node.project === '' ? '' : ` of the subproject ${node.project}`;
  return html('header', { 'data-kind': node.kind }, [
    html('h2', {}, [node.name]),
    html('p', {}, [
      html('b', {}, [KIND_NAMES[node.kind]]),
      `${project}, declared at `,
      html('code', {}, [placeOf(node)]),
    ]),
    ...(node.excerpt === undefined ? [] : [html('pre', {}, [node.excerpt])]),
  ]);
}

function listOf(links: readonly HTMLElement[]): HTMLElement {
  return html(
    'ul',
    {},
    links.map((link) => html('li', {}, [link])),
  );
}

function factsOf({ facts }: OutlineNode): HTMLElement {
  const rows = Object.entries(facts)
    .filter(([, lines]) => lines.length > 0)
    .flatMap(([name, lines]) => [html('dt', {}, [name]), html('dd', {}, [lines.join('\n')])]);
  return html('dl', {}, rows);
}

/** The part of the page that tells of one node. */
export class Details {
  private readonly depth = html(
    'select',
    {},
    DEPTHS.map((depth) => html('option', {}, [depth])),
  );
  private readonly frame = html('div', { class: 'frame' });
  private node: OutlineNode | undefined;
  private whole = false;

  constructor(
    private readonly element: HTMLElement,
    private readonly network: Network,
  ) {
    this.depth.value = '2';
    this.depth.addEventListener('change', () => this.redraw());
    addEventListener('resize', () => this.redraw());
  }

  show(node: OutlineNode): void {
    [this.node, this.whole] = [node, false];
    const caption = html('figcaption', { class: 'bar' }, [
      'An arrow points at what is needed.',
      html('label', {}, ['Steps each way ', this.depth]),
    ]);
    const sides = [this.side(node, 'users', 'Needed by'), this.side(node, 'needs', 'Needs')];
    this.element.replaceChildren(
      heading(node),
      html('figure', {}, [caption, this.frame]),
      html('div', { class: 'sides' }, sides),
      factsOf(node),
    );
    this.element.scrollTop = 0;
    this.redraw();
  }

  private redraw(): void {
    const { node, frame, whole } = this;
    if (!node) return;
    const onExpand = (): void => {
      this.whole = true;
      this.redraw();
      frame.querySelector<HTMLElement>('[aria-current]')?.focus();
    };
    frame.replaceChildren(
      draw(this.network, node, { depth: Number(this.depth.value), width: frame.clientWidth, whole, onExpand }),
    );
    const centre = frame.querySelector<HTMLElement>('[aria-current]');
    if (centre) frame.scrollLeft = centre.offsetLeft - (frame.clientWidth - centre.offsetWidth) / 2;
  }

  private side(node: OutlineNode, direction: Direction, title: string): HTMLElement {
    const near = this.network.neighbours(node, direction);
    const far = this.network.rings(node, direction).slice(1).flat();
    const links = near.map((each) => linkTo(each.node, each.relation));
    const section = html('section', { 'aria-label': title }, [
      html('h3', {}, [title, ' ', html('small', {}, [String(near.length + far.length)])]),
      near.length > 0 ? listOf(links) : html('small', {}, ['Nothing']),
    ]);
    if (far.length === 0) return section;
    const rest = html('details', {}, [html('summary', {}, [`${far.length} more through these`])]);
    const fill = (): void => rest.append(listOf(far.map((each) => linkTo(each, KIND_NAMES[each.kind]))));
    rest.addEventListener('toggle', fill, { once: true });
    section.append(rest);
    return section;
  }
}
