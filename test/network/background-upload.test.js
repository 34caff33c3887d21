import { describe, expect, test } from 'vitest';
import { call, hashOf, PLATFORMS, useScenarios, VIDEO } from './support.js';

const slowAnswer = { setServer: { delay: '45s' } };

const run = useScenarios('uploaders', {
  form: [{ setServer: { body: { id: 7 } } }, ...call('backgroundMultipart', { customUploadId: 'mine' })],
  refused: [{ setServer: { status: 500 } }, ...call('backgroundUpload')],
  cancel: [{ setServer: { throttle: '10KB/s' } }, ...call('backgroundUpload', { cancel: true })],
  missing: call('backgroundUpload', { suffix: '.gone' }),
  wrongForm: call('backgroundUpload', { wrongForm: true }),
  'ios: missing part': call('backgroundMultipart', { suffix: '.gone' }),
  'android: slow answer': [slowAnswer, ...call('backgroundUpload')],
  'android: longer timeout': [slowAnswer, ...call('backgroundUpload', { readTimeout: 60 })],
  'android: no retries': [slowAnswer, ...call('backgroundUpload', { maxRetries: 0 })],
  'android: no field': call('backgroundUpload', { type: 'multipart' }),
});

describe.each(PLATFORMS)('on %s', (platform) => {
  const android = platform === 'android';

  test('a form carries the file and its parameters; Android ignores the id without a method', () => {
    const { value, received } = run('form', platform);
    expect(value).toMatchObject({ event: 'completed', responseCode: 200, responseBody: '{"id":7}' });
    expect(value.id === 'mine').toBe(!android);
    expect(received).toMatchObject([{ sha256: hashOf(VIDEO), field: 'video', fields: { album: 'holiday' } }]);
  });

  test('status 500 is an error on Android and a completion on iOS, with no retry', () => {
    const { value, requests } = run('refused', platform);
    expect(value).toMatchObject(
      android ? { event: 'error', error: 'Upload error' } : { event: 'completed', responseCode: 500 },
    );
    expect(requests).toHaveLength(1);
  });

  test('cancelling', () => {
    const expected = android ? { event: 'error', error: 'User cancelled upload' } : { event: 'cancelled' };
    expect(run('cancel', platform).value).toMatchObject(expected);
  });

  test.each(['missing', 'wrongForm'])('a path that cannot be read sends nothing (%s)', (name) => {
    const { value, thrown, requests, events } = run(name, platform);
    expect(android ? value.event : thrown).toBe(android ? 'error' : 'NSInvalidArgumentException');
    expect([requests.length, events('file.unreadable').length]).toEqual([0, 1]);
  });
});

test('iOS sends an empty part for a missing file', () => {
  const { value, received, codes } = run('ios: missing part');
  expect(value.event).toBe('completed');
  expect(received).toMatchObject([{ bytes: 0 }]);
  expect(codes).toContain('upload-empty');
});

test('an answer that takes over 30 s makes Android send three copies', () => {
  const { value, received, logs, codes } = run('android: slow answer');
  expect(value).toMatchObject({ event: 'error', error: 'timeout' });
  expect(received.map(({ sha256 }) => sha256)).toEqual(Array(3).fill(hashOf(VIDEO)));
  expect(logs).toContain('error on attempt 2. Waiting 2s before next attempt.');
  expect(codes).toContain('upload-duplicated');
});

test('a longer readTimeout, or no retries, makes it one copy', () => {
  expect(run('android: longer timeout')).toMatchObject({
    value: { event: 'completed' },
    received: [{}],
    codes: [],
  });
  expect(run('android: no retries')).toMatchObject({ value: { event: 'error' }, received: [{}] });
});

test('Android refuses a form without a field', () => {
  expect(run('android: no field').thrown).toBe('field is required field for multipart type.');
});
