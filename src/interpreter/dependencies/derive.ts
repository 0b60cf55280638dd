import type { Span } from '../../diagnostics/diagnostic.js';
import type { GraphBuilder } from '../../graph/builder.js';
import type { Dependency, DependencyFields, DependencyId, IncludeType } from '../../graph/dependency.js';
import { inPostOrder } from '../../graph/post-order.js';

/** The compile arguments and include folders of a dependency, in the form that an include type asks for. */
export function withIncludeType(
  { compileArgs, includeDirectories }: Dependency,
  includeType: IncludeType,
): DependencyFields {
  if (includeType === 'preserve') return { includeType, compileArgs, includeDirectories };
  const system = includeType === 'system';
  return {
    includeType,
    compileArgs: compileArgs.map((arg) => (system ? arg.replace(/^-I/, '-isystem') : arg.replace(/^-isystem/, '-I'))),
    includeDirectories: includeDirectories.map((directories) => ({ ...directories, system })),
  };
}

/** Makes a changed copy of a dependency and of all that it brings. One that is reached twice is copied once. */
export function deriveAll(
  graph: GraphBuilder,
  root: Dependency,
  span: Span,
  change: (node: Dependency) => DependencyFields,
): Dependency {
  const nodeOf = (id: DependencyId): Dependency => (id === root.id ? root : graph.dependency(id));
  const copies = new Map<DependencyId, DependencyId>();
  let copy = root;
  for (const node of inPostOrder(root.id, (id) => nodeOf(id).dependencies).map(nodeOf)) {
    const dependencies = node.dependencies.flatMap((id) => copies.get(id) ?? []);
    copy = graph.addDependency({ ...node, ...change(node), dependencies }, span);
    copies.set(node.id, copy.id);
  }
  return copy;
}
