import { expect, test } from 'vitest';
import { countPoints, sliceText, stripText } from '../../src/values/code-points.js';

test.each(['', 'abc', '😀', 'a😀é𝒳', '😀😁 b😀', '\ud83dx\ude00'])(
  '%j is counted, cut and stripped by code point',
  (text) => {
    const points = [...text];
    expect(countPoints(text)).toBe(points.length);
    const positions = [undefined, -9, -4, -2, -1, 0, 1, 2, 3, 9];
    for (const start of positions) {
      for (const end of positions) expect(sliceText(text, start, end)).toBe(points.slice(start, end).join(''));
    }
    expect(stripText(text, '😀a')).toBe(text.replace(/^[😀a]+|[😀a]+$/gu, ''));
    expect(stripText(` ${text}\n`)).toBe(text);
  },
);
