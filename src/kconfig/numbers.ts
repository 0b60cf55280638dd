import { isLogical, type Relation, type SymbolType } from './model.js';

/** Whether a configuration file may give this as the value. */
export function isNumberText(text: string, type: 'int' | 'hex'): boolean {
  return (type === 'int' ? /^-?(0|[1-9]\d*)$/ : /^(0x)?[\da-f]+$/i).test(text);
}

const DECIMAL = /^\s*([-+]?)()(\d+)/;
const HEXADECIMAL = /^\s*([-+]?)(0x)?([\da-f]+)/i;

/** The number that the text starts with, as C reads it, or else 0. */
export function leadingNumber(text: string, type: 'int' | 'hex'): bigint {
  const [, sign, , digits = '0'] = (type === 'int' ? DECIMAL : HEXADECIMAL).exec(text) ?? [];
  const size = BigInt(type === 'int' ? digits : `0x${digits}`);
  return sign === '-' ? -size : size;
}

export interface Operand {
  readonly text: string;
  readonly type: SymbolType | undefined;
}

/** Text with no type of number is read as a literal of C. */
function numberOf({ text, type }: Operand): bigint | undefined {
  if (isLogical(type)) return BigInt('nmy'.indexOf(text));
  const base = type === 'int' || type === 'hex' ? type : /^\s*[-+]?0x/i.test(text) ? 'hex' : 'int';
  if ((base === 'int' ? DECIMAL : HEXADECIMAL).exec(text)?.[0] !== text) return undefined;
  const octal = type === 'int' || base === 'hex' ? null : /^\s*([-+]?)0(\d+)$/.exec(text);
  if (octal) return /[89]/.test(text) ? undefined : BigInt(`0o${octal[2]}`) * (octal[1] === '-' ? -1n : 1n);
  const number = leadingNumber(text, base);
  return type === 'hex' || BigInt.asIntN(64, number) === number ? number : undefined;
}

function order(left: Operand, right: Operand): number {
  const [a, b] = left.type === 'string' && right.type === 'string' ? [] : [numberOf(left), numberOf(right)];
  if (a === undefined || b === undefined) return Buffer.compare(Buffer.from(left.text), Buffer.from(right.text));
  const isUnsigned = left.type === 'hex' || right.type === 'hex';
  return Number(isUnsigned ? BigInt.asUintN(64, a) - BigInt.asUintN(64, b) : a - b);
}

/** Compares as numbers where both sides are numbers, and otherwise as text. */
export function holds(left: Operand, relation: Relation, right: Operand): boolean {
  const sign = order(left, right);
  if (relation === '!=') return sign !== 0;
  return relation.includes(sign < 0 ? '<' : sign > 0 ? '>' : '=');
}
