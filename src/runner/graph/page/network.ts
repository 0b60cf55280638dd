import type { OutlineNode, Relation } from './model.js';

export type Direction = 'needs' | 'users';

export interface Neighbour {
  readonly node: OutlineNode;
  readonly relation: Relation;
}

/** Follows needs both ways. */
export class Network {
  private readonly links = new Map<OutlineNode, Record<Direction, Neighbour[]>>();

  constructor(nodes: readonly OutlineNode[]) {
    for (const node of nodes) this.links.set(node, { needs: [], users: [] });
    for (const user of nodes) {
      for (const { node: index, relation } of user.needs) {
        const node = nodes[index];
        if (!node) continue;
        this.links.get(user)?.needs.push({ node, relation });
        this.links.get(node)?.users.push({ node: user, relation });
      }
    }
  }

  neighbours(node: OutlineNode, direction: Direction): readonly Neighbour[] {
    return this.links.get(node)?.[direction] ?? [];
  }

  /** All that can be reached, by the fewest steps that it takes: first those that take one. */
  rings(start: OutlineNode, direction: Direction): OutlineNode[][] {
    const seen = new Set([start]);
    const rings: OutlineNode[][] = [];
    for (let ring = [start]; ; rings.push(ring)) {
      const reached = ring.flatMap((node) => this.neighbours(node, direction).map((neighbour) => neighbour.node));
      ring = [...new Set(reached)].filter((node) => !seen.has(node));
      if (ring.length === 0) return rings;
      for (const node of ring) seen.add(node);
    }
  }
}
