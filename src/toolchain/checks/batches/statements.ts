// Questions that one block of a function answers. What a block declares ends with it, so it cannot help the next.

import {
  blameErrors,
  failsOnWarnings,
  isSelfContained,
  memberLines,
  YES,
  type Admission,
  type BatchKind,
} from './batch.js';

/** A name or a type with no brackets: nothing that defines a type, instantiates a template or leaves its block. */
const PLAIN = /^[\w *:.]+$/;

function blocks(head = '', tail = '', bodies: readonly string[]): string {
  return [head, ...bodies.map((body, index) => memberLines(index, `{\n${body}\n}`)), tail].join('\n');
}

const STATEMENTS: BatchKind = {
  name: 'statements',
  combine: (first, items, [head, tail]) => ({ ...first, code: blocks(head, tail, items) }),
  read: (result, items) => (result.status === 0 ? items.map(() => YES) : blameErrors(result, items)),
};

/** A statement that puts the value of a constant into the assembly output, after `label`. */
export function valueMarker(label: string, expression: string): string {
  return String.raw`__asm__ volatile("\n.ascii \"${label} %0 \"" : : "i"((long long) (${expression})));`;
}

const VALUES: BatchKind = {
  name: 'values',
  combine(first, items, [head, tail]) {
    const markers = items.map((item, index) => valueMarker(`kaon_${index}_kaon_value`, item));
    return { ...first, code: blocks(head, tail, markers) };
  },
  read(result, items) {
    if (result.status !== 0) return blameErrors(result, items);
    return items.map((_, index) => {
      const stdout = new RegExp(`(?<=kaon_${index}_)kaon_value [$#]?-?\\d+ `).exec(result.stdout)?.[0];
      return stdout === undefined ? 'alone' : { status: 0, stdout };
    });
  },
};

/** A function's code, up to its first statement and after its last. */
export interface Frame {
  readonly head: string;
  readonly tail: string;
}

function admit(kind: BatchKind, { head, tail }: Frame, item: string, names: readonly string[]): Admission {
  // kaon's own preamble has a pragma that only silences a warning.
  const isPlain = isSelfContained(head.replace(/^#pragma GCC diagnostic ignored .*$/m, ''));
  return (args) =>
    isPlain && names.every((name) => PLAIN.test(name)) && !failsOnWarnings(args)
      ? { kind, shared: [head, tail], item }
      : undefined;
}

/** `names` are the user's words in the statement. */
export function amongStatements(frame: Frame, statement: string, names: readonly string[]): Admission {
  return admit(STATEMENTS, frame, statement, names);
}

export function amongSizes(frame: Frame, type: string): Admission {
  return admit(VALUES, frame, `sizeof(${type})`, [type]);
}
