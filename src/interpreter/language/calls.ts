import { BuildError } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../parser/ast.js';
import { assertItemCount, assertStringLength } from '../../values/limits.js';
import { itemOf } from '../../values/operators.js';
import { DISABLER, isList, type BuildObject, type Value } from '../../values/value.js';
import { bindCall, callFunction, callMethod, findMethod, runCall, type BoundCall, type Callee } from '../dispatch.js';
import { Module } from '../module.js';
import type { Budget } from './budget.js';
import { WrittenCall } from './call-site.js';
import { isLiteral, located, noValue, type Code, type Compiler } from './code.js';
import { compileKeywords } from './dicts.js';
import { receiverFor } from './primitives/receiver.js';

/** A method call or an index, applied to the value before it. */
type Link = (subject: Value) => Value | undefined;

/** Holds what a built-in gives to the limits too. */
function admit(result: Value | undefined, budget: Budget, site: WrittenCall): Value | undefined {
  try {
    if (typeof result === 'string') {
      assertStringLength(result.length);
      budget.made(result.length);
    } else if (isList(result)) {
      assertItemCount(result.length);
      budget.made(result.length);
    }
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
  const hasFixedArguments = !comparesVersions && node.keywords.length === 0 && node.positional.every(isLiteral);

  const onObject = (receiver: BuildObject): Value | undefined => {
    const given = positional();
    if (receiver instanceof Module && scope.info.name === '') {
      throw new BuildError('a module cannot be used in the arguments of project()', { span: node.callee.span });
    }
    if (comparesVersions) versionGuard.noteComparison(node.receiver, given);
    return callMethod(scope, site, receiver, name, given, keywords());
  };

  // Loops mostly call the methods of plain data, each time on the same type. How those read their arguments depends
  // on nothing else, so the method is kept, and with it the checked arguments if they are literals.
  let lastClass: unknown;
  let callee: Callee | undefined;
  let fixed: BoundCall | undefined;
  const onData = (receiver: BuildObject): Value | undefined => {
    if (receiver.constructor !== lastClass) {
      lastClass = receiver.constructor;
      callee = findMethod(receiver, name);
      fixed = undefined;
    }
    if (!callee) return onObject(receiver);
    const bound = fixed ?? bindCall(callee, positional(), keywords(), scope, site);
    if (hasFixedArguments) fixed = bound;
    return runCall(receiver, bound);
  };

  return (subject) => {
    const receiver = receiverFor(subject);
    return admit(receiver === subject || comparesVersions ? onObject(receiver) : onData(receiver), budget, site);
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

function compileLink(compiler: Compiler, node: ast.MethodCall | ast.Index): Link {
  return node.kind === 'method' ? compileMethod(compiler, node) : compileIndex(compiler, node);
}

/** A value with the method calls and indexes that follow it. The tree of a long chain is deep, so nothing recurses. */
export function compileAccess(compiler: Compiler, last: ast.MethodCall | ast.Index): Code<Value | undefined> {
  const earlier: { readonly node: ast.Expression; readonly link: Link }[] = [];
  let head = last.receiver;
  for (; head.kind === 'method' || head.kind === 'index'; head = head.receiver) {
    earlier.push({ node: head, link: compileLink(compiler, head) });
  }
  earlier.reverse();
  const start = compiler.borrowed(head);
  const finish = compileLink(compiler, last);
  if (earlier.length === 0) return () => finish(start());
  return () => {
    let value = start();
    for (const { node, link } of earlier) value = link(value) ?? noValue(node);
    return finish(value);
  };
}
