import type * as ast from '../parser/ast.js';
import { ANY, arrayShape, dictShape, HOLE, INT, isDisabler, STR, stringShape, typeNames, union } from './shape.js';
import type { Form, Shape } from './shape.js';

/** The rounds of a loop, each with the shapes of its variables. */
export interface Rounds {
  readonly rounds: readonly (readonly Shape[])[];
  /** Whether just these come, in this order. If not, each may come any number of times. */
  readonly exact: boolean;
}

export const UNKNOWN_ROUNDS: Rounds = { rounds: [[ANY, ANY]], exact: false };

function roundsOfForm(form: Form, variables: number): Rounds | undefined {
  if (form.kind === 'any' || isDisabler([form]))
    return variables === 2 ? { rounds: [[STR, ANY]], exact: false } : UNKNOWN_ROUNDS;
  if (variables === 2) {
    if (form.kind !== 'dict') return undefined;
    return { rounds: [...form.entries].map(([key, value]) => [stringShape(key), value]), exact: form.exact };
  }
  if (form.kind === 'array') return { rounds: form.items.map((item) => [item]), exact: form.exact };
  if (form.kind !== 'object' || !('items' in form.type.prototype)) return undefined;
  return { rounds: [[form.type.name === 'range' ? INT : ANY]], exact: false };
}

/** All the rounds as one, which may be any of them. */
export function mergedRound(rounds: Rounds['rounds']): Shape[] {
  return [0, 1].map((index) => union(rounds.map((round) => round[index] ?? ANY)));
}

/** The rounds of a loop over a value with one or two variables, or why there are none. */
export function roundsOf(shape: Shape, variables: number): Rounds | string {
  const possible = shape.flatMap((form) => roundsOfForm(form, variables) ?? []);
  const [first, other] = possible;
  if (first) return other ? { rounds: [mergedRound(possible.flatMap(({ rounds }) => rounds))], exact: false } : first;
  const takesOther = shape.some((form) => roundsOfForm(form, 3 - variables));
  const need = variables === 2 ? 'takes one variable' : 'takes two variables: the key and the value';
  return `foreach over ${typeNames(shape)} ${takesOther ? need : 'is not possible'}`;
}

/** The variables that a loop's body assigns, and those that it only adds to. */
export interface Assignments {
  readonly replaced: Set<string>;
  readonly extended: Set<string>;
}

export function assignmentsIn(
  body: readonly ast.Statement[],
  found: Assignments = { replaced: new Set(), extended: new Set() },
): Assignments {
  for (const node of body) {
    if (node.kind === 'assignment') found[node.operator === '=' ? 'replaced' : 'extended'].add(node.target.name);
    if (node.kind === 'foreach') for (const { name } of node.variables) found.replaced.add(name);
    if (node.kind === 'foreach' || node.kind === 'testcase') assignmentsIn(node.body, found);
    if (node.kind !== 'if') continue;
    for (const branch of node.branches) assignmentsIn(branch.body, found);
    assignmentsIn(node.otherwise ?? [], found);
  }
  return found;
}

/** What a value may be after any number of `+=`. */
export function grown(shape: Shape): Shape {
  return union(
    shape.map((form): Shape => {
      if (form.kind === 'str') return stringShape(form.text + HOLE);
      if (form.kind === 'array') return arrayShape([...new Set([...form.items, ANY])], false, form.origin);
      if (form.kind === 'dict') return dictShape(new Map(form.entries).set(HOLE, ANY), false, form.origin);
      return form.kind === 'int' ? INT : [form];
    }),
  );
}
