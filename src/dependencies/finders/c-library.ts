import { Miss, type Attempt, type Finder } from '../finder.js';
import { headerAndLibraries, withCompiler } from '../libraries.js';

/** Functions that some C libraries have built in, and others leave to a library of their own. */
interface Facility {
  readonly library: string;
  readonly header: string;
  /** A call that needs it. */
  readonly use: string;
}

function programUsing({ header, use }: Facility): string {
  return `#include <${header}>\nint main(void) { ${use}; return 0; }\n`;
}

function builtIn(facility: Facility): Attempt {
  return withCompiler('builtin', (_search, prober) =>
    prober.succeeds('link', programUsing(facility)).wait() ? {} : new Miss('the C library does not have it'),
  );
}

function separate({ header, library }: Facility): Attempt {
  return withCompiler('system', (search, prober) => headerAndLibraries(search, prober, header, [library]));
}

function preferBuiltIn(since: string, facility: Facility): Finder {
  return { since, attempts: [builtIn(facility), separate(facility)] };
}

export const DL = preferBuiltIn('0.62.0', { library: 'dl', header: 'dlfcn.h', use: 'dlopen("", RTLD_NOW)' });
export const ICONV = preferBuiltIn('0.60.0', { library: 'iconv', header: 'iconv.h', use: 'iconv_open("", "")' });
export const INTL = preferBuiltIn('0.59.0', { library: 'intl', header: 'libintl.h', use: 'gettext("")' });

const ATOMICS: Facility = {
  library: 'atomic',
  header: 'stdatomic.h',
  use: 'atomic_flag flag = ATOMIC_FLAG_INIT; atomic_flag_clear(&flag)',
};

/** The library comes first: a compiler inlines some operations and calls it for others. */
export const ATOMIC: Finder = { since: '1.7.0', attempts: [separate(ATOMICS), builtIn(ATOMICS)] };
