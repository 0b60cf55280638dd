import { expect, it } from 'vitest';
import { createDiagnostic } from '../../src/diagnostics/diagnostic.js';
import { renderDiagnostic } from '../../src/diagnostics/render.js';

function spanOf(line: number, column: number, endColumn: number, endLine = line) {
  return { file: '/top/src/meson.build', line, column, endLine, endColumn };
}

it('shows the line, marks the fault and lists the notes', () => {
  const notes = ['try this', { message: 'first here', span: spanOf(1, 0, 1, 2) }];
  const diagnostic = createDiagnostic('error', 'wrong', { span: spanOf(2, 9, 12), notes });
  expect(
    renderDiagnostic(diagnostic, { cwd: '/top', readSource: () => "f(a,\n\t'日本' +  bad)\n" }).split('\n'),
  ).toEqual([
    'src/meson.build:2:9: ERROR: wrong',
    "    2 |  '日本' +  bad)",
    '      |            ^^^',
    '      = try this',
    '      = first here (src/meson.build:1:0)',
    '    1 | f(a,',
    '      | ^^^^',
  ]);
});

it('cuts a long line down to the part at fault', () => {
  const diagnostic = createDiagnostic('error', 'wrong', { span: spanOf(1, 5000, 5001) });
  const readSource = () => `${'a'.repeat(5000)}X${'a'.repeat(5000)}`;
  const [, source, carets] = renderDiagnostic(diagnostic, { readSource }).split('\n');
  expect(source!.length).toBeLessThan(300);
  expect(carets!.indexOf('^')).toBe(source!.indexOf('X'));
});

it('needs no location, and colours only when asked', () => {
  const diagnostic = { ...createDiagnostic('warning', 'old'), deprecation: true };
  expect(renderDiagnostic(diagnostic)).toBe('DEPRECATION: old');
  expect(renderDiagnostic(diagnostic, { color: true })).toContain('\x1b[33mDEPRECATION:');
});
