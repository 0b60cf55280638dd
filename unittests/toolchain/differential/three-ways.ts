import { join, relative } from 'node:path';
import fs from 'fs-extra';
import { expect } from 'vitest';
import { configure, NodeHost, type ConfigureRequest } from '../../../src/index.js';

const WAYS = {
  lone: { serialChecks: true, checkCache: false },
  cold: {},
  warm: {},
};
/** Logs, and the working folders of CMake, which hold dates and random names. */
const VOLATILE = /^(?:meson-logs|meson-private\/find-|\.ninja_)|__pycache__/;
/** That of a stored file, whose content holds the build folder's name. */
const CHECKSUM = /(?<=^\{"version":\d+,)"\w+":"?\w+"?,(?="content")/;

export type Project = Omit<ConfigureRequest, 'buildDir'> & { env?: Record<string, string> };

function filesUnder(root: string) {
  const entries = fs.readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .filter((name) => !VOLATILE.test(name));
}

function setUp(root: string, way: keyof typeof WAYS, { env, ...request }: Project) {
  // Names of one length leave offsets in binary files alone.
  const buildDir = join(root, `way-${way}`);
  const neutral = (text: string) => text.replaceAll(`way-${way}`, 'way-none').replace(CHECKSUM, '');
  const [printed, details]: string[][] = [[], []];
  const { graph } = configure({
    ...request,
    ...WAYS[way],
    buildDir,
    host: new NodeHost({ ...process.env, KAON_CHECK_CACHE: undefined, XDG_CACHE_HOME: join(root, 'cache'), ...env }),
    onLog: (event) =>
      event.kind === 'detail' ? details!.push(event.text) : printed!.push(neutral(JSON.stringify(event))),
  });
  const names = fs.existsSync(buildDir) ? filesUnder(buildDir) : [];
  const files = Object.fromEntries(
    names.map((name) => [name, neutral(fs.readFileSync(join(buildDir, name), 'latin1'))]),
  );
  const count = (start: string) => details!.filter((text) => text.startsWith(start)).length;
  const outcome = { printed, graph: neutral(JSON.stringify(graph ?? null)), files };
  return {
    outcome,
    succeeded: graph !== undefined,
    batched: count('Proved by'),
    cached: count('From the check cache'),
  };
}

/** Sets a project up with each check alone, with an empty cache and with a full one, and expects the same of all. */
export function expectSameThreeWays(root: string, project: Project) {
  const [lone, cold, warm] = [setUp(root, 'lone', project), setUp(root, 'cold', project), setUp(root, 'warm', project)];
  for (const [way, { outcome }] of Object.entries({ cold, warm })) {
    expect(outcome.printed, way).toEqual(lone.outcome.printed);
    expect(outcome.graph, way).toBe(lone.outcome.graph);
    expect(Object.keys(outcome.files).sort(), way).toEqual(Object.keys(lone.outcome.files).sort());
    for (const [name, text] of Object.entries(outcome.files))
      expect(text, `${way}: ${name}`).toBe(lone.outcome.files[name]);
  }
  expect([lone.batched, lone.cached, cold.cached]).toEqual([0, 0, 0]);
  return { ...lone.outcome, succeeded: lone.succeeded, batched: cold.batched, cached: warm.cached };
}
