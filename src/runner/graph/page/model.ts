// What the page is given. It is not a published format.

export type NodeKind =
  | 'executable'
  | 'static_library'
  | 'shared_library'
  | 'shared_module'
  | 'preprocess'
  | 'custom'
  | 'run'
  | 'alias'
  | 'dependency';

export type Relation = 'links' | 'links whole' | 'takes objects' | 'reads' | 'runs' | 'stands for' | 'uses';

export interface Need {
  /** An index into the outline's nodes. */
  readonly node: number;
  readonly relation: Relation;
}

export interface OutlineNode {
  readonly id: string;
  readonly name: string;
  readonly kind: NodeKind;
  /** Empty for the main project. */
  readonly project: string;
  readonly file: string;
  readonly line: number;
  readonly excerpt?: string;
  /** Without those that another of them has too, directly or not. */
  readonly needs: readonly Need[];
  /** Lines of text, by their heading. */
  readonly facts: Readonly<Record<string, readonly string[]>>;
}

export interface Outline {
  readonly title: string;
  readonly nodes: readonly OutlineNode[];
}
