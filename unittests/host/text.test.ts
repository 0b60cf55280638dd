import { describe, expect, test } from 'vitest';
import { readManifest } from '../../src/cargo/index.js';
import { BuildError, type Diagnostic } from '../../src/diagnostics/diagnostic.js';
import { MemoryHost } from '../../src/host/in-memory/memory-host.js';
import { readCaseSpec } from '../../src/runner/cases/spec.js';
import { configure } from '../../src/setup/configure.js';
import { readConfig } from '../../src/vendor/config.js';
import { readWrap } from '../../src/wrap/wrap-file.js';

/** One file of each format. Each has the value `Zoë`, and a comment where it can. */
const FILES = {
  'meson.build': `project('p') # café
kconfig = import('kconfig').parse('Kconfig', config: 'board.config')
message('''Zoë
''', get_option('name'), meson.get_external_property('name'), kconfig.get('CONFIG_A'), kconfig.get('CONFIG_B'))
`,
  'meson_options.txt': "# café\noption('name', type: 'string',\n  value: 'Zoë')\n",
  'native.ini': "[properties]\n# café\nname = 'Zoë'\n",
  'subprojects/a.wrap': '[wrap-file]\n# café\ndirectory = Zoë\n',
  Kconfig: 'config A\n\tstring "A"\n\tdefault "Zoë"\n\thelp\n\t  Café.\n\nconfig B\n\tstring "B"\n',
  'board.config': '# café\nCONFIG_B="Zoë"\n',
  'Cargo.toml': '[package]\nname = "a" # café\ndescription = "Zoë"\n',
  'vendor.toml': '# café\npatches = "Zoë"\n',
  'test.json': '{\n  "env": { "A": "Zoë" }\n}\n',
};
type Name = keyof typeof FILES;
const NAMES = Object.keys(FILES) as Name[];

/** Gives the values that the files hold, and what is said about them. */
function readAll(changed: Partial<Record<Name, string | Uint8Array>>) {
  const host = new MemoryHost({ cwd: '/src', files: { ...FILES, ...changed, 'src/lib.rs': '' } });
  const values: unknown[] = [];
  const said: Diagnostic[] = [];
  const onLog = (event: { kind: string; text?: string }) => event.kind === 'message' && values.push(event.text);
  const request = { sourceDir: '/src', buildDir: '/build', nativeFiles: ['/src/native.ini'], selfCommand: ['kaon'] };
  said.push(...configure({ ...request, host, onLog }).diagnostics);
  try {
    values.push(
      readWrap(host, '/src/subprojects/a.wrap')?.directory,
      readManifest(host, '/src').description,
      readConfig(host, '/src', []).patches,
      readCaseSpec(host, '/src').env.get('A'),
    );
  } catch (error) {
    said.push((error as BuildError).toDiagnostic());
    expect(error).toBeInstanceOf(BuildError);
  }
  const texts = said.map(({ file, line, message, notes }) =>
    [`${file}:${line}`, message, ...notes.map((note) => note.message)].join(' '),
  );
  return { values, said: texts };
}

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

test.for<[string, (text: string) => string | Uint8Array]>([
  ['UTF-8 with a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['no last line end', (text) => text.trimEnd()],
  ['UTF-16 with CRLF, as PowerShell writes it', (text) => utf16(text.replaceAll('\n', '\r\n'))],
  ['big-endian UTF-16', (text) => utf16(text).swap16()],
])('every format reads the same in %s', ([, save]) => {
  expect(readAll(Object.fromEntries(NAMES.map((name) => [name, save(FILES[name])])))).toEqual({
    values: ['Zoë\n Zoë Zoë Zoë Zoë', 'Zoë', 'Zoë', 'Zoë', 'Zoë'],
    said: [],
  });
});

describe.for(NAMES)('%s', (name) => {
  const firstSaid = (data: string | Uint8Array) => readAll({ [name]: data }).said[0];
  const lineOf = (pattern: RegExp) => FILES[name].split('\n').findIndex((line) => pattern.test(line)) + 1;

  test('in a legacy encoding is refused at the first such byte', () => {
    expect(firstSaid(Buffer.from(FILES[name], 'latin1'))).toMatch(
      new RegExp(`^/src/${name}:${lineOf(/[éë]/)} .*legacy encoding`),
    );
  });

  test('in UTF-16 with no byte-order mark is refused', () => {
    expect(firstSaid(Buffer.from(FILES[name].replace(/[éë]/g, 'e'), 'utf16le'))).toContain(
      'UTF-16 with no byte-order mark',
    );
  });

  test('with typographic quotes is told so', () => {
    const said = firstSaid(FILES[name].replace(/['"]*Zoë['"]*/, '“Zoë”'));
    expect(said).toMatch(new RegExp(`^/src/${name}:${lineOf(/Zoë/)} .*(curly|typographic|its quotes)`));
  });
});

test.for<[Name, string, string]>([
  [
    'subprojects/a.wrap',
    '[wrap-file]\ndirectory = a # checked',
    ":2 the value of 'directory' may be misread: the comment",
  ],
  [
    'subprojects/a.wrap',
    '[wrap-file]\n[provide]\ndependency_names = "a"',
    ":3 the value of 'dependency_names' may be misread: its quotes",
  ],
  ['test.json', '{\n"env": {},\n}', ':2 invalid JSON: a comma must not come last'],
  ['test.json', '{\n// why\n}', ':2 invalid JSON: JSON has no comments'],
  ['test.json', '{\n"a": "//"\n"b": 1}', ':3 invalid JSON: expected'],
  ['vendor.toml', '```toml\n', ':1 invalid TOML: this line is a Markdown fence'],
  ['Kconfig', 'config\u00a0A', 'no-break'],
])('a slip in %s is named: %j', ([name, text, message]) => {
  expect(readAll({ [name]: text }).said[0]).toContain(message);
});
