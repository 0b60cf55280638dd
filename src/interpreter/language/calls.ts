import { BuildError } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { assertStringLength, MAX_ITEMS, tooManyItems } from '../../values/limits.js';
import { itemOf } from '../../values/operators.js';
import { BuildObject, DISABLER, typeNameOf, type Value } from '../../values/value.js';
import { bindCall, callFunction, callMethod, findMethod, runCall, type BoundCall, type Callee } from '../dispatch.js';
import { Module } from '../module.js';
import type { Budget } from './budget.js';
import { WrittenCall } from './call-site.js';
import { isLiteral, located, noValue, type Code, type Compiler } from './code.js';
import { compileKeywords } from './dicts.js';
import type { DataMethods } from './primitives/data-methods.js';
import { receiverFor } from './primitives/receiver.js';

type Access = ast.MethodCall | ast.Index;
/** A method call or an index, applied to the value before it. */
type Link = (subject: Value) => Value | undefined;

/** Below this size a result is not worth counting. */
const SMALL = 256;

/** Holds what a built-in gives to the limits too. */
function admit(result: Value | undefined, budget: Budget, site: WrittenCall): Value | undefined {
  if ((typeof result !== 'string' && !Array.isArray(result)) || result.length < SMALL) return result;
  try {
    if (typeof result === 'string') assertStringLength(result.length);
    else if (result.length > MAX_ITEMS) throw tooManyItems();
    budget.made(result.length);
    return result;
  } catch (error) {
    throw located(error, site.span);
  }
}

export function compileCall(compiler: Compiler, node: ast.FunctionCall): Code<Value | undefined> {
  const { scope, budget } = compiler;
  const { name } = node.callee;
  const site = new WrittenCall(node);
  const positional = compiler.values(node.positional);
  const keywords = compileKeywords(compiler, node);
  return () => admit(callFunction(scope, site, name, positional(), keywords()), budget, site);
}

function compileMethod(compiler: Compiler, node: ast.MethodCall): Link {
  const { scope, budget, versionGuard } = compiler;
  const { name } = node.callee;
  const site = new WrittenCall(node);
  const positional = compiler.values(node.positional);
  const keywords = compileKeywords(compiler, node);
  const comparesVersions = name === 'version_compare';
  const hasFixedArguments = node.keywords.length === 0 && node.positional.every(isLiteral);

  const lookUpAndCall = (receiver: BuildObject): Value | undefined => {
    const given = positional();
    if (receiver instanceof Module && scope.info.name === '') {
      throw new BuildError('a module cannot be used in the arguments of project()', { span: node.callee.span });
    }
    if (comparesVersions) versionGuard.noteComparison(node.receiver, given);
    return admit(callMethod(scope, site, receiver, name, given, keywords()), budget, site);
  };

  // Loops mostly call the methods of plain data, each time on the same type. How those read their arguments depends
  // on nothing else, so the method is kept, and with it the checked arguments if they are literals.
  let receiver: DataMethods | undefined;
  let typeName: string | undefined;
  let callee: Callee | undefined;
  let fixed: BoundCall | undefined;
  return (subject) => {
    if (comparesVersions || (typeof subject === 'object' && subject instanceof BuildObject)) {
      return lookUpAndCall(receiverFor(subject));
    }
    if (!receiver || typeName !== (typeof subject === 'string' ? 'str' : typeNameOf(subject))) {
      receiver = receiverFor(subject) as DataMethods;
      typeName = receiver.typeName;
      callee = findMethod(receiver, name);
      fixed = undefined;
    }
    if (!callee) return lookUpAndCall(receiver);
    const bound = fixed ?? bindCall(callee, positional(), keywords(), scope, site);
    if (hasFixedArguments) fixed = bound;
    receiver.subject = subject;
    const result = runCall(receiver, bound);
    const isSmall = typeof result === 'string' ? result.length < SMALL : typeof result !== 'object';
    return isSmall ? result : admit(result, budget, site);
  };
}

function compileIndex(compiler: Compiler, node: ast.Index): Link {
  const index = compiler.value(node.index);
  return (container) => {
    if (container === DISABLER) return DISABLER;
    const key = index();
    try {
      return itemOf(container, key);
    } catch (error) {
      throw located(error, node.index.span);
    }
  };
}

function compileLink(compiler: Compiler, node: Access): Link {
  return node.kind === 'method' ? compileMethod(compiler, node) : compileIndex(compiler, node);
}

/** A value with the method calls and indexes that follow it. The tree of a long chain is deep, so nothing recurses. */
export function compileAccess(compiler: Compiler, last: Access, needsValue: boolean): Code<Value | undefined> {
  const nodes: Access[] = [];
  let head = last.receiver;
  for (; head.kind === 'method' || head.kind === 'index'; head = head.receiver) nodes.push(head);
  const start = compiler.borrowed(head);
  const cell = compiler.cell(head);
  const links = nodes.reverse().map((node) => compileLink(compiler, node));
  const finish = compileLink(compiler, last);
  return () => {
    let value = cell.value ?? start();
    for (let index = 0; index < links.length; index++) {
      value = (links[index] as Link)(value) ?? noValue(nodes[index] as Access);
    }
    return finish(value) ?? (needsValue ? noValue(last) : undefined);
  };
}
