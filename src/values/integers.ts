import { BuildError } from '../diagnostics/diagnostic.js';
import type { ArithmeticOperator } from '../parser/ast.js';
import { toInteger, type Integer } from './value.js';

function calculateSmall(operator: ArithmeticOperator, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return (a - (a % b)) / b - (a % b !== 0 && a < 0 !== b < 0 ? 1 : 0);
    case '%':
      return a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b;
  }
}

function calculateBig(operator: ArithmeticOperator, a: bigint, b: bigint): bigint {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return (a - calculateBig('%', a, b)) / b;
    case '%':
      return ((a % b) + b) % b;
  }
}

/** Exact at any size. Division rounds toward minus infinity, so a remainder has the sign of the divisor. */
export function calculate(operator: ArithmeticOperator, a: Integer, b: Integer): Integer {
  if (b === 0 && (operator === '/' || operator === '%')) throw new BuildError('division by zero');
  if (typeof a === 'number' && typeof b === 'number') {
    const result = calculateSmall(operator, a, b);
    if (Number.isSafeInteger(result)) return result === 0 ? 0 : result;
  }
  return toInteger(calculateBig(operator, BigInt(a), BigInt(b)));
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
  const [, sign, digits] = INTEGER_TEXT.exec(text) ?? INTEGER_TEXT.exec(text.replace(/\p{Nd}/gu, asciiDigit)) ?? [];
  if (digits === undefined) return undefined;
  const size = BigInt(digits.replaceAll('_', ''));
  return toInteger(sign === '-' ? -size : size);
}
