import { expect, test } from 'vitest';
import { CLI, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

/** Types each line into a shell on a terminal of its own. The `kaon` there records the arguments that it is run with. */
const TYPIST = `zmodload zsh/zpty
zpty shell "$1"
zpty -w shell "$2"' eval "$(kaon completion '$3')"; echo "rea""dy"'
zpty -r shell seen '*ready*'
for line in "\${@[4,-1]}"; do
  zpty -w shell "kaon $line"
  zpty -r shell seen '*recorded*'
done
zpty -d shell`;

const KAON = `#!/bin/sh
case $1 in completion | __complete) exec '${process.execPath}' '${CLI}' "$@" ;; esac
(IFS='|'; printf '%s\\n' "$*") >> typed
echo recorded`;

const SHELLS = {
  bash: ['bash --norc --noprofile -i', ''],
  zsh: ['zsh -f -i', 'autoload compinit; compinit -u -D;'],
};

/** What is typed, and the arguments that come of it. A folder's closing slash is left out. */
const LINES = {
  'inst\t--dry\t': 'install|--dry-run',
  'setup fresh src -Dfla\tmi\t': 'setup|fresh|src|-Dflavour=mint',
  'configure build -D c_st\tgnu9\t-Dextras=nuts,cr\t': 'configure|build|-D|c_std=gnu99|-Dextras=nuts,cream',
  'setup --buildtype=rel\t--cross-file=src/meson.o\t': 'setup|--buildtype=release|--cross-file=src/meson.options',
  'compile -C bu\t it\t': "compile|-C|build|it's $1: é",
  'compile -C build "it\t': "compile|-C|build|it's $1: é",
  'compile -Cbuild ./twin:st\t': 'compile|-Cbuild|./twin:static_library',
  'test -C build --suite sl\tfirst\\ \t': 'test|-C|build|--suite|slow|first test',
  'wrap ins\t--sourced\t': 'wrap|install|--sourcedir',
  'compile -C nowhere zz\t': 'compile|-C|nowhere|zz',
};

test.for(['bash', 'zsh'] as const)('%s completes commands, flags, options, targets and tests', (shell, context) => {
  needsTools(context, shell, 'zsh');
  const sandbox = new Sandbox({
    'bin/kaon': KAON,
    'a.c': '',
    'meson.options': `option('flavour', type: 'combo', choices: ['mint', 'plain'])
      option('extras', type: 'array', choices: ['nuts', 'cream'])`,
    'meson.build': `project('p', 'c')
      static_library('twin', 'a.c')
      test('first test', executable('twin', 'a.c'), suite: 'slow')
      executable('it\\'s $1: é', 'a.c')`,
  });
  sandbox.setup();
  const env = {
    PATH: `${sandbox.sourceDir}/bin:${process.env['PATH']}`,
    HOME: sandbox.root,
    // Bash would save its history there while the folder is being removed.
    HISTFILE: '',
    TERM: 'xterm',
    LC_ALL: 'C.UTF-8',
  };
  sandbox.must(['timeout', '100', 'zsh', '-fc', TYPIST, 'zsh', ...SHELLS[shell], shell, ...Object.keys(LINES)], {
    env,
  });
  expect(sandbox.read('typed').replaceAll('/|', '|').trimEnd().split('\n')).toEqual(Object.values(LINES));
});
