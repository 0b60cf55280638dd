import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const GERMAN = `msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: de\\n"

msgid "Hello"
msgstr "Grüß dich"
`;

test('translations are built, merged, installed and updated', (context) => {
  needsTools(context, 'msgfmt', 'xgettext', 'itstool');
  const box = new Sandbox({
    'meson.build': `project('p', meson_version: '>=0.62')
      i18n = import('i18n')
      subdir('po')
      i18n.merge_file(input: 'app.desktop.in', output: '@BASENAME@', type: 'desktop', po_dir: 'po', build_by_default: true)
      i18n.itstool_join(input: 'page.in', output: 'page.xml', mo_targets: catalogues, build_by_default: true)`,
    'po/meson.build': "catalogues = i18n.gettext('app', preset: 'glib')[0]",
    'po/LINGUAS': '# one so far\nde\n',
    'po/POTFILES.in': 'main.c\n',
    'po/de.po': GERMAN,
    'main.c': 'char *a = _("Hello"), *b = N_("Goodbye");\n',
    'app.desktop.in': '[Desktop Entry]\nName=Hello\n',
    'page.in': '<page><p>Hello</p></page>\n',
  });
  box.setup(['--portable', '--fatal-meson-warnings', '--prefix=/usr']);
  box.ninja();
  expect(box.read('build/app.desktop')).toContain('Name[de]=Grüß dich');
  expect(box.read('build/page.xml')).toContain('<p xml:lang="de">Grüß dich</p>');
  box.kaon(['install', '-C', 'build', '--tags=i18n', `--destdir=${box.root}/stage`]);
  expect(box.read('stage/usr/share/locale/de/LC_MESSAGES/app.mo')).toContain('Grüß dich');

  box.ninja('app-update-po');
  expect(box.read('src/po/app.pot')).toContain('#: main.c:1');
  expect(box.read('src/po/de.po')).toMatch(/Grüß dich[^]*msgid "Goodbye"/);
  expect(fs.readdirSync(join(box.sourceDir, 'po'))).toHaveLength(5);
});

test('xgettext takes in the strings of libraries that are linked indirectly', (context) => {
  needsTools(context, 'xgettext');
  const box = new Sandbox({
    'meson.build': `project('p', 'c')
      i18n = import('i18n')
      low = shared_library('low', 'low.c')
      i18n.xgettext('low', low)
      app = executable('app', 'app.c', link_with: shared_library('middle', 'middle.c', link_with: low))
      i18n.xgettext('whole', app, recursive: true)
      i18n.xgettext('own/app.pot', app)`,
    ...Object.fromEntries(['low', 'middle', 'app'].map((name) => [`${name}.c`, `gettext("from ${name}");\n`])),
  });
  box.setup();
  box.ninja('whole.pot', 'own/app.pot');
  expect(box.read('build/whole.pot').match(/from \w+/g)).toEqual(['from app', 'from low']);
  expect(box.read('build/own/app.pot').match(/from \w+/g)).toEqual(['from app']);
});
