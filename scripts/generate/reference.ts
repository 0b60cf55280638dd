import type { Area } from '../../src/interpreter/area.js';
import { AREAS } from '../../src/interpreter/builtins.js';
import { modulePage, Page } from '../../src/interpreter/reference-page.js';
import { BUNDLED_MODULES } from '../../src/modules/index.js';
import { methodsOfPrototype } from '../../src/values/signature.js';

const NOTICE = '<!-- Generated from the signatures by `npm run reference`. -->';

function areaPage({ title, functions, objects }: Area): Page {
  const page = new Page(title);
  page.section(
    'Functions',
    '',
    functions.flatMap(({ prototype }) => [...methodsOfPrototype(prototype as object).values()]),
  );
  page.objects(objects);
  return page;
}

/** The pages of `docs/reference/`, by file name. */
export function renderReference(): Map<string, string> {
  const areas = AREAS.map((area) => ({
    title: area.title,
    file: `${area.title.toLowerCase().replaceAll(' ', '-')}.md`,
    page: areaPage(area),
  }));
  const modules = Object.entries(BUNDLED_MODULES).map(([name, definition]) => ({
    title: `\`${name}\``,
    file: `module-${name}.md`,
    page: modulePage(name, definition),
  }));
  const links = (pages: typeof areas): string => pages.map(({ title, file }) => `- [${title}](${file})`).join('\n');
  const index = new Page('Reference', [
    'Every function and method of the language. A version is that of Meson. An `array[…]` also takes one item, or nested arrays.',
    links(areas),
    '## Modules',
    links(modules),
  ]);
  return new Map([
    ['README.md', `${NOTICE}\n\n${index}`],
    ...[...areas, ...modules].map(({ file, page }): [string, string] => [file, `${NOTICE}\n\n${page}`]),
  ]);
}
