import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, type TestContext } from 'vitest';
import { NodeHost } from '../../src/host/node-host.js';
import { findOnPath } from '../../src/host/search-path.js';
import { needsTools } from './tools.js';

/** A tab of the installed Chromium. `open` shows a file, and a page that fails or asks for another fails the test. */
export async function newTab(context: TestContext) {
  needsTools(context, 'chromium');
  const executablePath = findOnPath(new NodeHost(), 'chromium');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  const page = await browser.newPage({ offline: true });
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || faults.push(request.url()));
  onTestFinished(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  return { page, open: (path: string) => page.goto(pathToFileURL(path).href) };
}
