import { createServer } from 'node:https';
import { connect } from 'node:net';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { NodeHost } from '../../src/host/node-host.js';
import { proxyFor } from '../../src/host/network/proxy.js';
import { unpackArchive } from '../../src/wrap/archive.js';
import { configureBox } from '../support/configure.js';
import { cut, listen, serve, status } from '../support/http-server.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { library, sha256, WrapProject } from './project.js';

async function served() {
  const box = new WrapProject();
  const archive = box.archive({ 'meson.build': library('upstream') });
  return { box, archive, ...(await serve({ '/lib': archive })) };
}

test('a download follows redirects, retries, and is kept in the cache', async () => {
  const { box, archive, url, routes, requests } = await served();
  const faults = [status(503), cut(archive)];
  routes['/moved'] = (request, response) => (faults.shift() ?? status(302, 'lib'))(request, response);
  box.wrap(`${url}/moved`, archive);
  expect(await box.ends(1, 'setup ../build --wrap-mode=nodownload')).toContain("'lib' would have to be downloaded");
  expect(requests).toEqual([]);
  expect(await box.configures()).toMatch(/Downloading.*status 503.*was cut.*Downloaded 1 KiB.*Message: upstream/s);
  fs.removeSync(box.path('lib'));
  expect(await box.ends(0, 'setup ../offline --wrap-mode=nodownload')).toContain('Message: upstream');
  expect(requests).toEqual(['/moved', '/moved', '/moved', '/lib']);

  fs.removeSync(box.path('lib'));
  fs.appendFileSync(box.path('packagecache/lib.tgz'), 'x');
  expect(await box.configures(1)).toContain("of 'lib' has the wrong hash");
});

test('the fallback address stands in for one that fails or gives other bytes', async () => {
  const { box, archive, url, routes } = await served();
  const overlay = box.archive({ 'meson.build': library('overlay') });
  Object.assign(routes, { '/other': 'other', '/overlay': overlay });
  const patch = `patch_url = ${url}/other\npatch_fallback_url = ${url}/overlay\npatch_filename = p.tgz`;
  box.wrap(`${url}/gone`, archive, `source_fallback_url = ${url}/lib\n${patch}\npatch_hash = ${sha256(overlay)}`);
  expect(await box.configures(0, { MESON_PACKAGE_CACHE_DIR: `${box.root}/cache` })).toContain('Message: overlay');
  expect(fs.readdirSync(`${box.root}/cache`)).toEqual(['lib.tgz', 'p.tgz']);
});

test.for([
  ['/gone', 'status 404'],
  ['/cut', 'the connection was cut'],
  ['/other', 'has the wrong hash'],
  ['/loop', 'redirects more than 20 times'],
  ['/local', "'file:' addresses are not supported"],
  ['/large', 'larger than the limit of 1 MiB'],
])('a download of %s names the wrap and the cause, and leaves nothing', async ([path, cause]) => {
  const { box, archive, url, routes } = await served();
  Object.assign(routes, {
    '/cut': cut(archive),
    '/other': 'other',
    '/loop': status(301, '/loop'),
    '/local': status(302, pathToFileURL(`${box.sourceDir}/meson.build`).href),
    '/large': new Uint8Array(2 << 20),
  });
  box.wrap(url.replace('//', '//me:secret@') + path, archive);
  const output = await box.configures(1, { KAON_ARCHIVE_LIMIT: '1' });
  expect(output).toMatch(new RegExp(`ERROR: the source of 'lib': .*${cause}`));
  expect(output.split('the wrap is here')[0]).not.toContain('secret');
  expect(box.names()).toEqual(['lib.wrap']);
});

test('an embedder hears of progress, and a file: address needs no server', () => {
  const box = new WrapProject();
  const archive = box.archive({ 'meson.build': library('upstream') });
  box.write({ 'a b.tgz': archive });
  box.wrap(pathToFileURL(`${box.sourceDir}/a b.tgz`).href, archive);
  const events: string[] = [];
  configureBox(box, { onLog: (event) => 'text' in event && events.push(`${event.kind} ${event.text}`) });
  expect(events).toEqual(expect.arrayContaining(['progress 1 KiB of 1 KiB (100%)', 'message upstream']));
});

test('HTTP goes through a proxy, with its login, unless no_proxy names the host', async () => {
  const { box, archive, url, requests } = await served();
  const logins: unknown[] = [];
  const proxy = await serve({
    [`${url}/lib`]: ({ headers }, response) => {
      logins.push(headers['proxy-authorization']);
      response.end(archive);
    },
  });
  box.wrap(`${url}/lib`, archive);
  const env = { http_proxy: proxy.url.replace('//', '//me:p%40ss@') };
  await box.ends(0, 'subprojects download', env);
  expect([requests, logins]).toEqual([[], [`Basic ${btoa('me:p@ss')}`]]);
  await box.ends(0, 'subprojects purge --confirm --include-cache');
  await box.ends(0, 'subprojects download', { ...env, NO_PROXY: 'other, 127.0.0.1' });
  expect([requests, logins.length]).toEqual([['/lib'], 1]);
});

test('HTTPS needs a trusted certificate, tunnels through a proxy, and falls to HTTP only with a hash', async (context) => {
  needsTools(context, 'openssl');
  const { box, archive, url } = await served();
  const subject = '-subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  const key = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem';
  box.must(`openssl req -x509 ${key} ${subject} -out cert.pem`.split(' '));
  const port = await listen(
    createServer({ key: box.read('key.pem'), cert: box.read('cert.pem') }, status(302, `${url}/lib`)),
  );
  const proxy = await serve();
  const tunnels: unknown[] = [];
  proxy.server.on('connect', (request, client) => {
    tunnels.push(request.url);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    const server = connect(port, '127.0.0.1');
    for (const socket of [client, server]) socket.on('error', () => {});
    client.pipe(server).pipe(client);
  });
  const secure = `https://127.0.0.1:${port}`;
  box.wrap(`${secure}/lib`, archive);
  const trust = { SSL_CERT_FILE: `${box.root}/cert.pem` };
  expect(await box.configures(1, { HTTPS_PROXY: proxy.url })).toContain('self-signed certificate');
  expect(await box.configures(0, { ...trust, HTTPS_PROXY: proxy.url })).toContain('Message: upstream');
  expect(tunnels).toEqual([`127.0.0.1:${port}`, `127.0.0.1:${port}`]);
  expect(await box.ends(1, `wrap list --wrapdb ${secure}`, trust)).toContain('from HTTPS to plain HTTP');
});

test.each([
  ['example.com', false],
  ['.example.com', false],
  ['*', false],
  ['a.example.com:443', false],
  ['a.example.com:80', true],
  ['ample.com', true],
])('no_proxy=%s', (list, isUsed) => {
  const env = { all_proxy: 'proxy:3128', no_proxy: list };
  expect(proxyFor(new URL('https://a.example.com/'), env)).toBe(isUsed ? 'http://proxy:3128' : undefined);
});

test.for(['tar', 'tar.gz', 'tar.xz', 'tar.bz2', 'zip'])(
  'a %s past the size limit, or cut, is refused',
  (suffix, context) => {
    needsTools(context, 'xz', 'bzip2', 'zip');
    const box = new Sandbox({ zeros: new Uint8Array(2 << 20) });
    box.must([...(suffix === 'zip' ? ['zip'] : ['tar', '-caf']), `a.${suffix}`, 'src/zeros']);
    const bytes = fs.readFileSync(`${box.root}/a.${suffix}`);
    const host = (limit: string) => new NodeHost({ ...process.env, KAON_ARCHIVE_LIMIT: limit });
    expect(unpackArchive(host('3'), bytes)).toMatchObject([{ path: 'src/zeros', data: { length: 2 << 20 } }]);
    expect(() => unpackArchive(host('1'), bytes)).toThrow('larger than the limit of 1 MiB');
    expect(() => unpackArchive(host('3'), bytes.subarray(0, bytes.length / 2))).toThrow('damaged');
    if (suffix === 'tar.gz') expect(() => unpackArchive(host('1'), gzipSync(bytes))).toThrow('compressed twice');
  },
);
