import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

test('the coverage reports count the lines of the main project, and cleaning drops the counts', (context) => {
  needsTools(context, 'gcovr');
  const box = new Sandbox({
    'meson.build': "project('p', 'c')\nexecutable('app', 'main.c', link_with: subproject('s').get_variable('lib'))",
    'main.c': 'int zero(void);\nint unused(void) { return 1; }\nint main(void) { return zero(); }\n',
    'subprojects/s/meson.build': "project('s', 'c')\nlib = static_library('s', 'zero.c')",
    'subprojects/s/zero.c': 'int zero(void) { return 0; }\n',
  });
  box.setup(['-Db_coverage=true']);
  box.ninja();
  box.must(['build/app']);
  box.ninja('coverage');
  expect(box.read('build/meson-logs/coverage.txt')).toMatch(/^TOTAL +2 +1 +50%/m);
  for (const report of ['coverage.xml', 'sonarqube.xml', 'coveragereport/index.html']) {
    expect(box.read(`build/meson-logs/${report}`)).toContain('main.c');
  }
  box.ninja('clean');
  expect(fs.readdirSync(`${box.buildDir}/app.p`)).toEqual([]);
});
