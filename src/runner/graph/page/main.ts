// The script of the HTML page. It runs in a browser.

import { Details } from './details.js';
import { byId, hashOf, html, KIND_NAMES, linkTo, placeOf } from './elements.js';
import type { Outline, OutlineNode } from './model.js';
import { Network } from './network.js';
import { searcher } from './search.js';

const MOVES: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

const { title, nodes } = JSON.parse(byId('outline', HTMLScriptElement).text) as Outline;
const query = byId('search', HTMLInputElement);
const kind = byId('kind', HTMLSelectElement);
const main = byId('details', HTMLElement);
const details = new Details(main, new Network(nodes));
const search = searcher(nodes);
const rows = new Map(
  nodes.map((node, index) => [
    node,
    linkTo(node, placeOf(node), { id: `row${index}`, role: 'option', tabindex: '-1' }),
  ]),
);
let results: readonly OutlineNode[] = [];
let chosen: OutlineNode | undefined;

function choose(node: OutlineNode): void {
  if (chosen) rows.get(chosen)?.removeAttribute('aria-selected');
  chosen = node;
  const row = rows.get(node);
  row?.setAttribute('aria-selected', 'true');
  row?.scrollIntoView({ block: 'nearest' });
  query.setAttribute('aria-activedescendant', row?.id ?? '');
  document.title = `${node.name} · ${title}`;
  details.show(node);
}

/** Typing and the arrow keys add nothing to the browser's history, so Back retraces only the links that were followed. */
function preview(node: OutlineNode | undefined): void {
  if (!node) return;
  history.replaceState(null, '', hashOf(node));
  choose(node);
}

function list(): void {
  results = search(query.value).filter((node) => kind.value === '' || node.kind === kind.value);
  const fragment = new DocumentFragment();
  for (const node of results) fragment.append(rows.get(node) ?? '');
  byId('results', HTMLElement).replaceChildren(fragment);
  const count = results.length === nodes.length ? `${nodes.length} in all` : `${results.length} of ${nodes.length}`;
  byId('count', HTMLElement).textContent = results.length === 0 ? 'Nothing matches' : count;
}

function refine(): void {
  list();
  preview(query.value === '' && chosen && results.includes(chosen) ? chosen : results[0]);
}

/** With no node in the address, the one with the most needs makes the best first sight. */
function followAddress(): void {
  const named = nodes.find((node) => hashOf(node) === location.hash);
  choose(named ?? nodes.reduce((best, node) => (node.needs.length >= best.needs.length ? node : best)));
}

function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const move = MOVES[event.key];
  if (event.target !== query) {
    if (event.key !== '/' && event.key !== 'Escape') return;
    query.focus();
    query.select();
  } else if (event.key === 'Enter') main.focus();
  else if (move === undefined) return;
  else {
    const index = (chosen ? results.indexOf(chosen) : -1) + move;
    preview(results[Math.min(Math.max(index, 0), results.length - 1)]);
  }
  event.preventDefault();
}

function start(): void {
  byId('title', HTMLElement).textContent = title;
  if (nodes.length === 0) return main.append('This project has no targets.');
  for (const [value, name] of Object.entries(KIND_NAMES)) {
    const count = nodes.filter((node) => node.kind === value).length;
    if (count > 0) kind.append(html('option', { value }, [`${name} (${count})`]));
  }
  query.addEventListener('input', refine);
  kind.addEventListener('change', refine);
  addEventListener('keydown', onKey);
  addEventListener('hashchange', () => {
    // The link that had the focus is about to go.
    const wasInDetails = main.contains(document.activeElement);
    followAddress();
    (wasInDetails ? main : query).focus();
  });
  list();
  followAddress();
}

start();
