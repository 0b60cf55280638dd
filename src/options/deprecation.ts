import { BuildError, createDiagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { OptionValue } from '../graph/project.js';
import { formatOptionKey, type Assignment } from './assignment.js';
import { optionText, readOptionValue, type OptionDefinition } from './definition.js';

function itemsOf(definition: OptionDefinition, value: OptionValue): readonly string[] {
  const items = definition.type === 'array' ? readOptionValue({ ...definition, choices: [] }, value) : value;
  return typeof items === 'object' ? items : [optionText(items)];
}

/** Warns of a value for a deprecated option, and gives the assignments that it comes to. */
export function followDeprecation(
  assignment: Assignment,
  definitions: ReadonlyMap<string, OptionDefinition>,
  warn: (message: string) => void,
  visited: readonly string[] = [],
): Assignment[] {
  const { name, value } = assignment;
  const definition = definitions.get(name);
  const deprecated = definition?.deprecated;
  if (!definition || !deprecated || visited.includes(name)) return [assignment];
  if (deprecated === true) {
    warn(`the option '${name}' is deprecated`);
    return [assignment];
  }
  if (typeof deprecated === 'string') {
    warn(`the option '${name}' has been replaced by '${deprecated}'`);
    return [
      assignment,
      ...followDeprecation({ ...assignment, name: deprecated }, definitions, warn, [...visited, name]),
    ];
  }
  const successors = new Map<string, string | undefined>(
    Array.isArray(deprecated) ? deprecated.map((item: string) => [item, undefined]) : Object.entries(deprecated),
  );
  const items = itemsOf(definition, value);
  if (!items.some((item) => successors.has(item))) return [assignment];
  const replaced = items.map((item) => {
    const successor = successors.get(item);
    const fate = successor === undefined ? 'is deprecated' : `has been replaced by '${successor}'`;
    if (successors.has(item)) warn(`the value '${item}' of the option '${name}' ${fate}`);
    return successor ?? item;
  });
  return [{ ...assignment, value: definition.type === 'array' ? replaced : optionText(replaced) }];
}

/** The warning for a value whose option has gone, or takes it no more. */
export function staleValueWarning(
  assignment: Assignment,
  definition: OptionDefinition | undefined,
): Diagnostic | undefined {
  const key = formatOptionKey(assignment);
  const warning = (reason: string): Diagnostic =>
    createDiagnostic('warning', `the earlier value of '${key}' is passed over: ${reason}`, {
      notes: [`'kaon configure -U${key}' forgets it`],
    });
  if (!definition) return warning('there is no such option now');
  try {
    return void readOptionValue(definition, assignment.value);
  } catch (error) {
    if (error instanceof BuildError) return warning(error.message);
    throw error;
  }
}
