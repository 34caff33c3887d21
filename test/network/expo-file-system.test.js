import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import { call, hashOf, launch, PLATFORMS, useScenarios, VIDEO } from './support.js';

const target = join(folderWith({ 'private.txt': 'private' }), 'private.txt');
const throttle = { setServer: { throttle: '100KB/s' } };

const run = useScenarios('expo-file-system', {
  legacyFiles: call('legacyFiles'),
  files: call('files'),
  'ios: handles': call('handles'),
  outside: call('outside', { target: pathToFileURL(target).href }),
  uploads: [{ setServer: { status: 422, body: 'no' } }, ...call('uploads')],
  cancel: [throttle, ...call('cancel')],
  downloads: [throttle, ...call('downloads')],
  'android: refused download': [{ setServer: { status: 404 } }, ...call('refusedDownload')],
  'ios: killed download': [
    throttle,
    launch('downloadCopy'),
    'backgroundApp',
    'killApp',
    { wait: '1m' },
    ...call('hasCopy'),
  ],
});

describe.each(PLATFORMS)('on %s', (platform) => {
  test("the legacy API works on files, and its errors name the phone's paths", () => {
    expect(run('legacyFiles', platform).value).toMatchObject({
      names: ['c', 'deep'],
      text: 'né!',
      range: 'IQ==',
      info: { exists: true, isDirectory: false, size: VIDEO.length, md5: hashOf(VIDEO, 'md5') },
      gone: false,
      error: expect.stringMatching(/^ENOENT.*'\/(data\/user|var\/mobile)\/.*\/my notes\/no\/folder/),
    });
  });

  test('File and Directory work on files', () => {
    expect(run('files', platform).value).toEqual({
      names: [
        ['b.txt', false],
        ['deep', true],
      ],
      file: ['my%20notes/deep/c.txt', 'né?', 4, 'text/plain', 8],
      slice: [...VIDEO.subarray(10, 13)],
      digest: hashOf(VIDEO),
      errors: [expect.stringMatching('ERR_UNABLE_TO_CREATE'), expect.stringMatching('ERR_UNABLE_TO_DELETE')],
    });
  });

  test("a path outside the phone's folders neither reads nor changes this machine's file", () => {
    expect(run('outside', platform)).toMatchObject({ value: { done: [], exists: false }, requests: [] });
    expect(readFileSync(target, 'utf8')).toBe('private');
  });

  test('uploads resolve for any status, and reject for a missing file', () => {
    const { value, received } = run('uploads', platform);
    expect(value).toMatchObject({
      legacy: 422,
      progress: true,
      current: { status: 422, body: 'no' },
      missing: expect.stringMatching('File does not exist'),
    });
    expect(received).toMatchObject([
      { sha256: hashOf(VIDEO), field: 'video', contentType: 'video/mp4', fields: { album: 'holiday' } },
      { sha256: hashOf(VIDEO), field: 'video.mp4' },
    ]);
  });

  test('a cancelled legacy upload resolves with nothing, and a new one rejects', () => {
    expect(run('cancel', platform).value).toEqual([null, 'ERR_UPLOAD_CANCELLED: Upload was cancelled']);
  });

  test('downloads arrive whole, also across a pause', () => {
    const { value, requests } = run('downloads', platform);
    expect(value).toEqual({
      name: 'video.mp4',
      again: expect.stringMatching('Destination already exists'),
      paused: null,
      hashes: Array(3).fill(hashOf(VIDEO, 'md5')),
    });
    expect(requests[3].headers.range).toMatch(/^bytes=[1-9]\d*-$/);
  });
});

test('a handle reads at once before version 58, and through a promise since', () => {
  expect(run('ios: handles').value).toEqual(Array(2).fill([...VIDEO.subarray(0, 4)]));
});

test('the new API rejects a download that the server refuses', () => {
  expect(run('android: refused download').thrown).toMatch('response has status: 404');
});

test('a background download that ends after a kill never reaches its destination', () => {
  const { value, events } = run('ios: killed download');
  expect(events('client.closed')).toMatchObject([{ outcome: 'answered' }]);
  expect(value).toBe(false);
});
