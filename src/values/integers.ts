import { BuildError } from '../diagnostics/diagnostic.js';
import type { ArithmeticOperator } from '../parser/ast.js';
import { MAX_INTEGER_BITS, pastLimit } from './limits.js';
import { toInteger, type Integer } from './value.js';

const TOO_LARGE = 1n << BigInt(MAX_INTEGER_BITS);

function tooLarge(): BuildError {
  return pastLimit('an integer cannot have more than', MAX_INTEGER_BITS, 'bits');
}

function checked(value: bigint): Integer {
  if (value >= TOO_LARGE || -value >= TOO_LARGE) throw tooLarge();
  return toInteger(value);
}

/** Both operands are of one type, and JavaScript's operators take either. TypeScript has no way to say so. */
function apply<T extends Integer>(operator: ArithmeticOperator, left: T, right: T): T;
function apply(operator: ArithmeticOperator, a: number, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  const cut = a % b;
  const roundedUp = Boolean(cut) && cut < 0 !== b < 0;
  if (operator === '%') return roundedUp ? cut + b : cut;
  const quotient = (a - cut) / b;
  const one = b / b;
  return roundedUp ? quotient - one : quotient;
}

/** Exact at any size. Division rounds toward minus infinity, so a remainder has the sign of the divisor. */
export function calculate(operator: ArithmeticOperator, a: Integer, b: Integer): Integer {
  if (b === 0 && (operator === '/' || operator === '%')) throw new BuildError('division by zero');
  if (typeof a === 'number' && typeof b === 'number') {
    const result = apply(operator, a, b);
    if (Number.isSafeInteger(result)) return result === 0 ? 0 : result;
  }
  return checked(apply(operator, BigInt(a), BigInt(b)));
}

const INTEGER_TEXT = /^([+-]?)(0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|\d(?:_?\d)*)$/i;

/** Unicode keeps each script's digits in runs of ten, from zero. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

/** Reads a sign and digits, in the base that their prefix gives. Single underscores may part the digits. */
export function parseInteger(text: string): Integer | undefined {
  if (text.length > 2 * MAX_INTEGER_BITS) throw tooLarge();
  const [, sign, digits] = INTEGER_TEXT.exec(text) ?? INTEGER_TEXT.exec(text.replace(/\p{Nd}/gu, asciiDigit)) ?? [];
  if (digits === undefined) return undefined;
  const size = BigInt(digits.replaceAll('_', ''));
  return checked(sign === '-' ? -size : size);
}
