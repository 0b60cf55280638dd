import { join } from 'node:path';
import {
  addAliasTarget,
  addCustomTarget,
  addRunTarget,
  bool,
  BuildError,
  choice,
  joinPaths,
  joinWords,
  many,
  readText,
  shellScript,
  signature,
  str,
  type Args,
  type Call,
  type CustomTargetObject,
  type Value,
} from '../../interpreter/module-api.js';
import { dataDirs, dataDirsEnvironment, type Tools } from './tools.js';

export const GETTEXT = signature({
  doc: 'Builds and installs the translations in the current folder, and declares the targets `NAME-gmo`, `NAME-pot` and `NAME-update-po`. Gives the array of `.mo` targets, then the last two of those.',
  returns: 'array',
  positional: { name: str },
  keywords: {
    args: many(str).doc('Further arguments for `xgettext`.'),
    msgfmt_args: many(str).since('1.12.0').doc('Further arguments for `msgfmt`.'),
    data_dirs: dataDirs,
    languages: many(str).doc('The default is the list in the file `LINGUAS`.'),
    preset: choice('glib').optional().doc("Adds the arguments for GLib's translation macros and format functions."),
    install: bool.default(true).since('0.43.0'),
    install_dir: str.optional().since('0.50.0').doc('The default is `localedir`.'),
  },
});

type GettextArgs = Args<typeof GETTEXT>;

const GLIB_KEYWORDS = ['_', 'N_', 'C_:1c,2', 'NC_:1c,2', 'g_dcgettext:2', 'g_dngettext:2,3', 'g_dpgettext2:2c,3'];
const GLIB_PASSES_FORMAT = ['N_:1', 'C_:2', 'NC_:2', 'g_dngettext:2'];
const GLIB_TAKES_FORMAT = [
  ...['g_strdup_printf:1', 'g_string_printf:2', 'g_string_append_printf:2', 'g_error_new:3', 'g_set_error:4'],
  ...['g_markup_printf_escaped:1', 'g_log:3', 'g_print:1', 'g_printerr:1'],
  ...['g_printf:1', 'g_fprintf:2', 'g_sprintf:2', 'g_snprintf:3'],
];
const GLIB_ARGS = [
  '--from-code=UTF-8',
  '--add-comments',
  ...GLIB_KEYWORDS.map((keyword) => `--keyword=${keyword}`),
  ...GLIB_PASSES_FORMAT.map((place) => `--flag=${place}:pass-c-format`),
  ...GLIB_TAKES_FORMAT.map((place) => `--flag=${place}:c-format`),
];

function readLinguas(call: Call): string[] {
  const path = join(call.project.sourceDir, 'LINGUAS');
  const text = readText(call.project.host, path);
  if (text === undefined) {
    call.warn('there is no file LINGUAS here, so no translation is built', {
      notes: ["write it, or give 'languages'"],
    });
    return [];
  }
  call.project.dependOnFile(path);
  return text.replace(/#.*/g, '').match(/\S+/g) ?? [];
}

function compileCatalogue(call: Call, tools: Tools, args: GettextArgs, language: string): CustomTargetObject {
  const { project } = call;
  if (language.includes('/') || /^\.*$/.test(language)) {
    throw new BuildError(`'${language}' is not the name of a language`, { value: language });
  }
  const localeDir = args.install_dir ?? String(project.option('localedir'));
  return addCustomTarget(call, {
    name: `${args.name}-${language}.mo`,
    input: [`${language}.po`],
    output: [`${args.name}.mo`],
    outputDir: join(project.buildDir, language, 'LC_MESSAGES'),
    command: [tools.require(call, 'msgfmt'), '-o', '@OUTPUT@', '@INPUT@', ...args.msgfmt_args],
    install: args.install,
    install_dir: [joinPaths(localeDir, language, 'LC_MESSAGES')],
    install_tag: ['i18n'],
  });
}

/** The scripts for maintainers. They write in the source folder, and look at it as it is when they run. */
function maintenanceScripts(call: Call, tools: Tools, args: GettextArgs): { pot: string; updatePo: string } {
  const { sourceDir, projectSourceDir } = call.project;
  const tool = (name: string): string => {
    const { isFound, command } = tools.find(call, name);
    return isFound ? joinWords(command) : name;
  };
  const extra = args.preset ? [...new Set([...GLIB_ARGS, ...args.args])] : args.args;
  const options = joinWords([`--package-name=${args.name}`, '-D', projectSourceDir, '-k_']);
  const pot = [
    'set -e',
    `folder=${joinWords([sourceDir])}`,
    `pot=${joinWords([join(sourceDir, `${args.name}.pot`)])}`,
    'list=$folder/POTFILES',
    '[ -e "$list" ] || list=$list.in',
    `${tool('xgettext')} ${options} -f "$list" -o "$pot" ${joinWords(extra)}`,
  ].join('; ');
  const merge = `${tool('msgmerge')} -q --update --backup=none "$po" "$pot"`;
  const start = `${tool('msginit')} --input "$pot" --output-file "$po" --locale "$language" --no-translator`;
  const each = `po=$folder/$language.po; if [ -e "$po" ]; then ${merge}; else ${start}; fi`;
  return { pot, updatePo: `${pot}; for language in "$@"; do ${each}; done` };
}

export function gettext(call: Call, tools: Tools, args: GettextArgs): Value | undefined {
  if (!tools.find(call, 'msgfmt').isFound) {
    call.warn("the program 'msgfmt' was not found, so no translation is built", { notes: ['install gettext'] });
    return undefined;
  }
  const languages = args.languages.length > 0 ? args.languages : readLinguas(call);
  const catalogues = languages.map((language) => compileCatalogue(call, tools, args, language));
  addAliasTarget(call, `${args.name}-gmo`, catalogues);

  const { pot, updatePo } = maintenanceScripts(call, tools, args);
  const common = { env: dataDirsEnvironment(call, args.data_dirs), verbatim: true };
  return [
    catalogues,
    addRunTarget(call, { ...common, name: `${args.name}-pot`, command: shellScript(pot) }),
    addRunTarget(call, {
      ...common,
      name: `${args.name}-update-po`,
      command: [...shellScript(updatePo), ...languages],
    }),
  ];
}
