import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { listenAddress } from '../../src/devices/appium/remote-receiver.js';
import { labelsIn, labelsMeant } from '../../src/devices/appium/selectors.js';
import { freePort } from '../../src/devices/appium/server.js';
import { rnbgJson } from '../support/cli.js';
import { projectWith, runIn, startIn } from './support.js';

describe('credentials', () => {
  const SECRETS = /build-user|s3cr3t|path-token|cloud-key|query-token|YnVpbGQt/;
  const config = {
    appId: 'com.example.app',
    appium: { capabilities: { platformName: 'iOS', 'cloud:options': { accessKey: 'cloud-key' } } },
  };
  const urlAt = (port) =>
    `http://build-user:s3cr3t%2Fx@127.0.0.1:${port}/path-token-0123456789/wd/hub?t=query-token`;

  /** A server that fails `failing` requests with all that it was ever sent. */
  async function talkativeServer({ onTestFinished }, failing) {
    const requests = [];
    const server = createServer(async (request, response) => {
      const { url, headers } = request;
      const body = await text(request);
      requests.push({
        url,
        body,
        authorization: headers.authorization,
        user: atob(headers.authorization.slice(6)),
      });
      const fails = failing.test(url + body);
      const usual = /session\?/.test(url)
        ? { sessionId: 'one', capabilities: { platformName: 'iOS' } }
        : /isAppInstalled/.test(body) || 1;
      response.writeHead(fails ? 500 : 200, { 'content-type': 'application/json' });
      response.end(
        JSON.stringify({
          value: fails
            ? { error: 'unknown error', message: `Refused: ${JSON.stringify(requests[0])}` }
            : usual,
        }),
      );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close());
    return { url: urlAt(server.address().port), requests };
  }

  test.for([
    ['a new session', /session\?/],
    ['a command', /launchApp/],
  ])('are sent, and not printed when %s fails', async ([, failing], context) => {
    const { url, requests } = await talkativeServer(context, failing);
    const cwd = projectWith([['launchApp']], config);
    const args = ['--appium-url', url, '--verbose', '--format', 'html', '--output', 'report.html'];
    const { stdout, stderr, exitCode } = await runIn(cwd, args, { WDIO_LOG_LEVEL: 'trace' });
    expect(exitCode).toBe(3);
    expect(stdout).toContain('Refused');
    expect(stdout + stderr + readFileSync(join(cwd, 'report.html'), 'utf8')).not.toMatch(SECRETS);
    expect(new Set(requests.map(({ user }) => user))).toEqual(new Set(['build-user:s3cr3t/x']));
    expect(requests[0]).toMatchObject({
      url: '/path-token-0123456789/wd/hub/session?t=query-token',
      body: expect.stringContaining('cloud-key'),
    });
  });

  test('are not printed when nothing listens, nor in the list of devices', async () => {
    const cwd = projectWith([['launchApp']], config);
    const args = ['--appium-url', urlAt(await freePort())];
    const run = await runIn(cwd, args);
    expect([run.exitCode, run.error.message]).toEqual([3, expect.stringContaining('cannot be reached')]);
    const list = await rnbgJson(['devices', ...args], { cwd });
    expect(list.json.devices[0]).toMatchObject({ id: 'remote-ios', kind: 'remote' });
    expect(run.stdout + run.stderr + list.stdout).not.toMatch(SECRETS);
  });

  test.each(['build-user:s3cr3t@127.0.0.1/wd/hub', 'http://build-user:s3cr3t/x@127.0.0.1'])(
    'are not printed from the malformed URL %s',
    async (url) => {
      const runs = [
        startIn(projectWith([['launchApp']]), ['--appium-url', url]),
        startIn(projectWith([['launchApp']], { appium: { url } }), []),
      ];
      for (const { exitCode, stdout, stderr } of await Promise.all(runs)) {
        expect(exitCode).toBe(2);
        expect(stdout + stderr).not.toMatch(SECRETS);
      }
    },
  );
});

test.each([
  [['--device', 'remote'], {}, /needs an Appium server/],
  [
    ['--platform', 'android'],
    { url: 'http://127.0.0.1:1', capabilities: { automationName: 'XCUITest' } },
    /are for ios/,
  ],
])('%j is refused', async (args, appium, message) => {
  const run = await runIn(projectWith([['launchApp']], { appium }), args);
  expect([run.exitCode, run.error.message]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  ['127.0.0.1', '127.0.0.1'],
  ['localhost', '127.0.0.1'],
  ['10.0.2.2', '127.0.0.1'],
  ['tunnel.example', '0.0.0.0'],
])('for a device that calls %s, the receiver listens on %s', (host, address) => {
  expect(listenAddress(host)).toBe(address);
});

test('a page source gives the labels of what is shown, and a target is a whole one', () => {
  const labels = labelsIn(
    'ios',
    `<XCUIElementTypeApplication name="Photos" visible="true">
      <XCUIElementTypeButton name="send" label="Save &amp;&#10;go > 10" visible="true"/>
      <XCUIElementTypeStaticText value="Done" visible="false"/>
    </XCUIElementTypeApplication>`,
  );
  expect(labels).toEqual(['send', 'Save &\ngo > 10']);
  expect(labelsMeant('save & go > 10', labels)).toEqual([labels[1]]);
  expect(['Save & go > 1', '/^go/', '/(/'].flatMap((target) => labelsMeant(target, labels))).toEqual([]);
});
