import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import { call, hashOf, launch, PLATFORMS, useScenarios, VIDEO } from './support.js';

const target = join(folderWith({ 'private.txt': 'private' }), 'private.txt');

describe.each(['react-native-blob-util', 'rn-fetch-blob'])('%s', (library) => {
  const run = useScenarios('blob-util', {
    bodies: call('bodies', { library }),
    files: call('files', { library }),
    'ios: download': call('download', { library }),
    'ios: cancel': [{ setServer: { throttle: '100KB/s' } }, ...call('cancel', { library })],
    metered: [{ setDevice: { network: 'metered' } }, ...call('upload', { library, wifiOnly: true })],
    timeout: [{ setServer: { delay: '10s' } }, ...call('upload', { library, timeout: 2000 })],
    'android: managed': [
      { setServer: { throttle: '100KB/s' } },
      launch('managed', { library }),
      { wait: '100ms' },
      'stopApp',
      { wait: '1m' },
      ...call('managedHash', { library }),
    ],
    'android: managed, private': call('managed', { library, inPrivate: true }),
    'android: outside': call('outside', { library, target }),
  });

  describe.each(PLATFORMS)('on %s', (platform) => {
    const android = platform === 'android';
    const uploadAt = (path) => run('bodies', platform).received.find((upload) => upload.path === path);

    test('wrapped files, base64 under a binary type, and forms arrive as the file', () => {
      for (const path of ['/wrapped', '/chunked', '/octet', '/marked', '/form', '/form-base64']) {
        expect(uploadAt(path), path).toMatchObject({ state: 'complete', sha256: hashOf(VIDEO) });
      }
      expect(uploadAt('/chunked').headers['transfer-encoding']).toBe('chunked');
      expect(uploadAt('/wrapped').headers['content-length']).toBe('300000');
      expect(uploadAt('/marked').contentType).toBe('video/mp4');
      expect(uploadAt('/form').fields).toEqual({ album: 'holiday' });
    });

    test('base64 under an image type is sent as text', () => {
      expect(uploadAt('/text').sha256).toBe(hashOf(VIDEO.toString('base64')));
      expect(run('bodies', platform).codes).toContain('upload-base64');
    });

    test('a path that does not resolve is sent as 0 bytes', () => {
      const { requests, codes, value } = run('bodies', platform);
      const sizeAt = (path) => requests.find((request) => request.path === path).size;
      expect(sizeAt('/missing')).toBe(0);
      expect(sizeAt('/prefixed')).toBe(!android && library === 'rn-fetch-blob' ? 0 : VIDEO.length);
      expect(sizeAt('/spaced')).toBe(!android && library !== 'rn-fetch-blob' ? 0 : VIDEO.length);
      expect(codes).toContain('upload-empty');
      expect(String(value)).toMatch(android ? '200' : 'failed to create request body');
    });

    test('fs works on files and streams', () => {
      expect(run('files', platform).value).toEqual({
        names: ['a', 'c', 'copy', 'e'],
        texts: ['né!?', 'é'],
        kinds: [true, 5, 4],
        copy: hashOf(VIDEO, 'md5'),
        errors: ['EEXIST', 'ENOENT', 'EISDIR', 'ENOTDIR', 'EINVAL'],
      });
    });

    test('wifiOnly sends nothing over mobile data', () => {
      expect(run('metered', platform)).toMatchObject({
        thrown: expect.stringMatching(/WiFi|offline/),
        requests: [],
      });
    });

    test('after a timeout, Android sends the request once more', () => {
      const { thrown, requests } = run('timeout', platform);
      expect([thrown, requests.length]).toEqual(['The request timed out.', android ? 2 : 1]);
    });
  });

  test('a download goes to a file, is cached by key and goes with its session', () => {
    const { value, requests } = run('ios: download');
    expect(value).toEqual({
      last: VIDEO.length,
      hash: hashOf(VIDEO),
      cached: true,
      inMemory: 400_000,
      left: false,
    });
    expect(requests).toHaveLength(2);
  });

  test('an upload can be cancelled from its progress', () => {
    const { thrown, received } = run('ios: cancel');
    expect(thrown).toBe('canceled');
    expect(received).toMatchObject([{ state: 'aborted' }]);
  });

  test('the Download Manager outlives a force-stop, and refuses private folders', () => {
    const { value, events } = run('android: managed');
    expect(value).toBe(hashOf(VIDEO));
    expect(events('client.closed')[0].at).toBeGreaterThan(events('app.exited')[0].at);
    expect(run('android: managed, private').thrown).toMatch('Unsupported path');
  });

  test("a path outside the phone's folders neither reads nor changes this machine's file", () => {
    const { value, requests } = run('android: outside');
    expect(value).toEqual(Array(14).fill('refused'));
    expect(requests.filter(({ method }) => method === 'PUT').map(({ size }) => size)).toEqual([0, 0]);
    expect(readFileSync(target, 'utf8')).toBe('private');
  });
});
