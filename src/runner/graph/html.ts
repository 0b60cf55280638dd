import script from './page/main.ts?script';
import type { Outline } from './page/model.js';
import style from './page/page.css?raw';
import template from './page/page.html?raw';

/** One page that needs no other file. The project's text is in it only as JSON, which the script sets as text. */
export function renderHtml(outline: Outline): string {
  const parts: Readonly<Record<string, string>> = {
    style: `<style>\n${style}</style>`,
    data: `<script id="outline" type="application/json">${JSON.stringify(outline).replaceAll('<', '\\u003c')}</script>`,
    script: `<script>\n${script}</script>`,
  };
  return template.replace(/<!-- (\w+) -->/g, (comment, name: string) => parts[name] ?? comment);
}
