import { configTool } from '../config-tool.js';
import { firstFound, type Finder } from '../finder.js';
import { headerAndLibraries, withCompiler, type MacroReader } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';

const HEADERS_BY_LIBRARY: Readonly<Record<string, readonly string[]>> = {
  pdcurses: ['pdcurses/curses.h', 'pdcurses.h'],
  ncursesw: ['ncursesw/ncurses.h', 'ncurses.h'],
  ncurses: ['ncurses/ncurses.h', 'ncurses/curses.h', 'ncurses.h'],
  curses: ['curses.h'],
};

const PAIRS = Object.entries(HEADERS_BY_LIBRARY).flatMap(([library, headers]) =>
  headers.map((header) => ({ library, header })),
);

function versionOf(macro: MacroReader): string | undefined {
  for (const stem of ['NCURSES_VERSION', 'PDC_VER']) {
    const major = macro(`${stem}_MAJOR`);
    if (major !== undefined) return `${major}.${macro(`${stem}_MINOR`) ?? 0}`;
  }
  return undefined;
}

export const CURSES: Finder = {
  attempts: [
    ...Object.keys(HEADERS_BY_LIBRARY).map((name) => pkgConfigPackage(name)),
    configTool({
      tool: 'ncursesw6-config',
      programs: ['ncursesw6-config', 'ncursesw5-config', 'ncurses6-config', 'ncurses5-config'],
    }),
    withCompiler('system', (search, prober) =>
      firstFound(PAIRS, ({ library, header }) => headerAndLibraries(search, prober, header, [library], versionOf)),
    ),
  ],
};
