import { describe, expect, test } from 'vitest';
import {
  closed,
  deadline,
  end,
  exited,
  expiry,
  findingsOf,
  frozen,
  idle,
  opened,
  post,
  state,
  step,
  task,
  thawed,
} from './events.js';

const event = (type, details) => ({ at: 5, type, ...details });
const log = (text) => event('log', { source: 'app', level: 'warn', text });
const started = [state(0, 'background'), task(0, 'started')];
const json = { size: 20, contentType: 'application/json', resembles: [], sha256: 'json' };
const empty = { size: 0, resembles: [], sha256: 'empty' };
const base64 = { size: 10_666_668, resembles: [], sha256: 'text' };
const half = { bytes: 4_000_000 };

/** For each code: timelines in which it alone fires, with what it must say, and timelines with no finding at all. */
const CASES = {
  'finish-not-called': {
    fires: {
      'idle until the deadline': [
        /timed out after 1m\. The app did not call finish/,
        started,
        deadline(60_000, { pending: idle }),
        task(60_000, 'released'),
      ],
      "with the screen's interval running": [
        /did not call finish/,
        started,
        deadline(30_000, { pending: { ...idle, timers: 1 } }),
      ],
      'after a throw': [
        /threw at 5ms.*boom/,
        started,
        event('app.error', { message: 'boom' }),
        deadline(60_000, { pending: idle }),
      ],
      'with work that outlasts a step that waits for it': [
        /a timer was still set/,
        started,
        step(0, 'assertTask'),
        deadline(30_000, { pending: { ...idle, timers: 1, hasOwnTimer: true } }),
        task(30_000, 'released'),
        end(30_000, { failed: true }),
      ],
      'with no id': [/without an id/, started, event('task.strayFinish'), end(10)],
      'with a promise that never settles': [
        /never settled/,
        task(0, 'started', { library: 'expo-background-task' }),
        end(10_000, { pending: idle }),
      ],
      'when an expiry is ignored': [/did not let go/, started, expiry(100), end(10_000)],
      'on a real device, at the deadline': [
        /timed out after 1m/,
        started,
        post(100, json),
        deadline(60_000),
        task(60_050, 'released'),
      ],
      'on a real device, when a step waited in vain': [
        /still open after 10s/,
        started,
        step(0, 'assertTask'),
        end(10_000, { failed: true }),
      ],
    },
    silent: {
      'a finished task': [started, task(500, 'finished')],
      'an expiry that is honoured': [
        started,
        expiry(9000, { pending: idle }),
        task(9000, 'released'),
        end(20_000),
      ],
      'an expiry at the very end': [started, expiry(9000), end(9000)],
      'long work that lets go at its deadline': [
        started,
        deadline(30_000, { pending: { ...idle, timers: 1, hasOwnTimer: true } }),
        task(30_000, 'released'),
      ],
      'a task that is still uploading': [
        started,
        post(0, { ...half, movedUntil: 10_000, endedAt: null }),
        end(10_000, { pending: idle }),
      ],
      'a running task on a real device': [started, step(0, 'wait'), end(20_000)],
      'a second finish': [started, task(5, 'finished'), event('task.strayFinish', { given: 'sync' })],
      'a task that is killed': [
        started,
        exited(20_000),
        task(20_000, 'interrupted'),
        end(60_000, { pending: idle }),
      ],
    },
  },
  'finished-with-request-open': {
    fires: {
      'a request that is then lost': [
        /POST https:\/\/api.test\/upload.*suspended.*lost/,
        started,
        opened(0),
        task(0, 'finished'),
        state(0, 'suspended'),
        closed(9000, 'failed'),
      ],
      'one that starts a promise later': [
        /got through this time/,
        started,
        task(0, 'finished'),
        opened(0),
        closed(900, 'answered'),
      ],
      'on a real device': [
        /POST \/upload was still open/,
        started,
        task(40, 'finished'),
        post(60, { ...half, endedAt: 30_000 }),
      ],
    },
    silent: {
      'an awaited request': [started, opened(0), closed(0, 'answered'), task(0, 'finished')],
      "the system's background transfer": [
        started,
        opened(0, { protected: true }),
        task(0, 'finished'),
        post(0, { movedUntil: 9000 }),
        closed(9000, 'answered'),
      ],
      'the same on a real device': [started, task(40, 'finished'), post(20, { movedUntil: 9000 })],
      "the screen's request": [state(0, 'foreground'), task(0, 'started'), opened(3), task(5, 'finished')],
      'a request from before the task': [opened(0), started, task(5, 'finished')],
      'a WebSocket': [started, opened(0, { via: 'WebSocket' }), task(5, 'finished')],
      'a request that another task waits for': [
        started,
        task(0, 'started', { run: 2 }),
        opened(0),
        task(5, 'finished'),
        closed(9, 'answered'),
        task(9, 'finished', { run: 2 }),
      ],
    },
  },
  'timers-frozen': {
    fires: {
      'until the deadline': [
        /1\.5s timer \(set at task\.js:7\).*timed out at 1m/,
        started,
        frozen(1500),
        deadline(60_000, { pending: { ...idle, timers: 1, hasOwnTimer: true } }),
        task(60_000, 'released'),
      ],
      "fetch's own, until the app returns": [
        /fetch.*fired only at 20s/,
        started,
        frozen(1500, { origin: 'fetch' }),
        thawed(20_000),
        task(20_000, 'finished'),
      ],
      'on a real device': [
        /hung for 20s/,
        state(0, 'background'),
        task(0, 'started', { headless: false }),
        state(20_000, 'foreground'),
        task(20_300, 'finished'),
      ],
    },
    silent: {
      'an interval with no task': [frozen(1500), end(60_000)],
      'a timer that the task does not wait for': [
        started,
        frozen(1500),
        task(2000, 'finished'),
        thawed(9000),
      ],
      'a guard timer beside a request': [started, opened(0), frozen(1500), end(9000, { pending: idle })],
      "the screen's timer, and an expiry": [
        started,
        frozen(1500, { predatesTask: true }),
        expiry(5000),
        task(5000, 'released'),
      ],
    },
  },
  'headless-not-registered': {
    fires: {
      'registered in an effect': [
        /only after its UI has mounted/,
        event('headless.registered', { key: 'K', afterMount: true }),
        task(5, 'started'),
        event('headless.unregistered', { key: 'K' }),
        deadline(60_000, { pending: idle }),
      ],
      'registered under another key': [
        /registers only k\./,
        event('headless.registered', { key: 'k' }),
        event('headless.unregistered', { key: 'K' }),
      ],
      'from the log alone': [/task BackgroundFetch/, log('No task registered for key BackgroundFetch')],
      'an Expo task': [
        /unregisters the task/,
        log('TaskManager: Execution of "sync" was requested but looks like it is not defined.'),
      ],
    },
    silent: {
      'a late handler that was never needed': [event('headless.registered', { key: 'K', afterMount: true })],
    },
  },
  'option-reverted': {
    fires: {
      'two options, twice': [
        /stopOnTerminate: false became true and startOnBoot: false became true.*sync was cancelled/,
        ['stopOnTerminate', 'startOnBoot', 'stopOnTerminate'].map((option) =>
          event('option.reverted', {
            option,
            requested: 'false',
            effective: 'true',
            because: 'enableHeadless is not true',
          }),
        ),
        task(9, 'cancelled', { reason: 'stopOnTerminate is true' }),
      ],
    },
    silent: {
      'a task that stops as it was told to': [task(9, 'cancelled', { reason: 'stopOnTerminate is true' })],
    },
  },
  'task-not-scheduled': {
    fires: {
      'with what there is': [
        /^999 is not scheduled: it is an alarm\. The app has alarm a\./,
        event('task.missing', { id: '999', cause: 'it is an alarm', existing: ['alarm a'] }),
      ],
    },
    silent: { 'a task that the app stops': [task(0, 'scheduled'), task(5, 'cancelled', { reason: 'stop' })] },
  },
  'task-not-permitted': {
    fires: {
      'once for each id': [
        /no request for a.*the key\.$/,
        [1, 2].map(() => event('task.notPermitted', { id: 'a', missing: 'the key' })),
      ],
    },
    silent: { 'a scheduled task': [task(0, 'scheduled')] },
  },
  'task-held': {
    fires: {
      'with its reasons': [
        /would not start it: Doze; no network/,
        event('task.held', { id: 'a', reasons: ['Doze', 'no network'] }),
      ],
    },
    silent: {
      'a task that nobody asked for in Doze': [
        task(0, 'scheduled'),
        event('device.conditions', { conditions: { doze: true } }),
      ],
    },
  },
  'task-skipped': {
    fires: {
      'as one finding, however often': [
        /in front\. It happened 2 more times/,
        [1, 2, 3].map(() => event('task.skipped', { id: 'a', reason: 'in front' })),
      ],
    },
    silent: { 'a task that ran': [started, task(1, 'finished')] },
  },
  'app-crashed': {
    fires: {
      'during a task': [
        /while sync was running: boom, at f \(a\.js:1\)/,
        started,
        event('app.crashed', { kind: 'exception', message: 'boom', stack: 'Error: boom\n  at f (a.js:1)' }),
        task(5, 'interrupted'),
      ],
    },
    silent: { 'an error that the app survives': [event('app.error', { message: 'boom' })] },
  },
  'request-failed': {
    fires: {
      'a refusal': [
        /POST \/upload failed.*answered 500/,
        opened(0),
        post(0, { status: 500 }),
        closed(0, 'answered', { status: 500 }),
      ],
      'a refusal on a real device, after retries': [
        /failed at 9ms/,
        post(0, { status: 500 }),
        post(9, { request: 2, status: 500 }),
      ],
      'one of two files': [
        /answered 500/,
        post(0, { status: 500 }),
        post(9, { request: 2, resembles: ['b.mp4'], sha256: 'b' }),
      ],
      'no network': [
        /No route \(the device was offline\)/,
        event('device.conditions', { conditions: { network: 'offline' } }),
        opened(9),
        closed(9, 'failed', { error: 'No route' }),
      ],
    },
    silent: {
      'a retry after a refusal': [post(0, { status: 503 }), post(9, { request: 2, path: '/fresh-url' })],
      'a retry after no network': [
        opened(0),
        closed(0, 'failed'),
        opened(9, { client: 2 }),
        closed(9, 'answered', { client: 2 }),
      ],
      'a request that the app cancels': [opened(0), post(0, half), closed(0, 'cancelled')],
      'a failure of the clean-up': [opened(0), end(5), closed(5, 'failed')],
    },
  },
  'upload-duplicated': {
    fires: {
      'retries after a timeout': [
        /3 complete copies of video\.mp4.*no answer after 30s.*timeout/,
        opened(0),
        [0, 1, 2].flatMap((i) =>
          post(i * 31_000, { request: i + 1, endedAt: i * 31_000 + 30_000, outcome: 'abandoned' }),
        ),
        closed(92_000, 'failed', { error: 'timeout' }),
      ],
      'a small text whose answer was lost': [
        /2 complete copies/,
        [1, 2].flatMap((request) =>
          post(request, { ...json, request, contentType: 'text/plain', outcome: 'abandoned' }),
        ),
      ],
      'two starts at once': [/Nothing had gone wrong/, post(0), post(0, { request: 2 })],
      'a relaunch that does not know': [
        /process ended before/,
        post(0, { movedUntil: 50 }),
        exited(10),
        step(60, 'launchApp'),
        post(60, { request: 2 }),
      ],
    },
    silent: {
      'the same message twice': [post(0, json), post(1, { ...json, request: 2 })],
      'once in each run': [1, 2].flatMap((run) => [
        task(run, 'started', { run }),
        post(run, { request: run }),
        task(run, 'finished', { run }),
      ]),
      'once for each tap': [post(0), step(5, 'tapOn'), post(5, { request: 2 })],
      'with other fields': [post(0), post(1, { request: 2, fields: { album: 'b' } })],
      'to two places': [post(0), post(1, { request: 2, path: '/backup' })],
      'with an idempotency key': [1, 2].map((request) =>
        post(request, { request, outcome: 'abandoned', headers: { 'idempotency-key': 'a' } }),
      ),
      'after a redirect': [post(0, { status: 307 }), post(1, { request: 2 })],
    },
  },
  'upload-empty': {
    fires: {
      'an unreadable path': [
        /0 bytes, where video\.mp4 has 8 MB.*could not read file:\/\/\/video/,
        event('file.unreadable', { path: 'file:///video.mp4' }),
        post(5, { ...empty, contentType: undefined }),
      ],
      'a binary type on a real device': [/succeeded with 0 bytes/, post(0, empty)],
      'an empty part': [
        /succeeded with 0 bytes/,
        post(0, { ...empty, form: 'multipart', filename: 'a.txt', contentType: 'text/plain' }),
      ],
      'a path in place of the file': [
        /the text file:\/\/\/a in place/,
        post(0, { ...empty, size: 9, placeholder: 'file:///a' }),
      ],
    },
    silent: {
      'a POST without a body': [
        post(0, { ...empty, contentType: undefined }),
        post(1, { ...json, size: 0, request: 2 }),
      ],
      'a file that is empty': [post(0, { ...empty, resembles: ['empty.bin'] })],
      'an empty JSON object': [post(0, { ...json, placeholder: '{}' })],
    },
  },
  'upload-base64': {
    fires: {
      "the scenario's file": [
        /10\.7 MB of base64 text, which is video\.mp4 \(8 MB\)/,
        post(0, { ...base64, contentType: 'text/plain', decoded: { bytes: 8e6, sha256: 'video' } }),
      ],
      "the app's own file": [
        /declared as video\/mp4/,
        post(0, { ...base64, decoded: { bytes: 8e6, sha256: 'other' } }),
      ],
    },
    silent: {
      'a token sent as text': [
        post(0, { ...base64, contentType: 'text/plain', decoded: { bytes: 600, sha256: 'other' } }),
      ],
      'a file that holds base64': [post(0, { decoded: { bytes: 6e6, sha256: 'other' } })],
    },
  },
  'upload-truncated': {
    fires: {
      'by the end of the process': [
        /4 MB of 8 MB.*video\.mp4: the app's process ended/,
        opened(0),
        exited(4000),
        closed(4000, 'lost'),
        post(0, { ...half, movedUntil: 4000 }),
      ],
      'by a force-quit after the process is gone': [
        /broke off/,
        opened(0, { protected: true }),
        state(5, 'notRunning'),
        post(0, { ...half, movedUntil: 9000 }),
        closed(9000, 'cancelled'),
      ],
      'by a drop on a real device': [/it was cut/, post(0, { ...half, outcome: 'dropped' })],
      'a whole request with half the file': [
        /only the first 4 MB of video\.mp4/,
        post(0, { size: 4e6, sha256: 'part' }),
      ],
      'a resumable upload that is not resumed': [
        /a piece of video\.mp4/,
        post(0, { ...half, form: 'range' }),
      ],
    },
    silent: {
      'a retry that completes': [post(0, half), post(9, { request: 2 })],
      'a retry that is under way': [post(0, half), post(9, { request: 2, ...half, endedAt: null }), end(100)],
      'a cancel on a real device': [post(0, { ...half, movedUntil: 900 }), step(500, 'tapOn')],
      'an expiry that is honoured': [
        started,
        post(0, { ...half, movedUntil: 500 }),
        expiry(400),
        task(400, 'released'),
      ],
      'a file in parts': [
        post(0, { size: 4e6, sha256: 'one' }),
        post(1, { request: 2, size: 4e6, sha256: 'two', resembles: [] }),
      ],
    },
  },
  'upload-stalled': {
    fires: {
      'by suspension': [
        /4 MB of 8 MB.*The app was suspended/,
        post(0, { ...half, movedUntil: 4000, endedAt: null }),
        state(4000, 'suspended'),
        end(60_000),
      ],
      'until the client gives up': [
        /for 30s, and it was not sent again/,
        post(0, { ...half, endedAt: 30_000 }),
      ],
    },
    silent: {
      'an upload that is still moving': [
        post(0, { ...half, movedUntil: 600_000, endedAt: null }),
        end(610_000),
      ],
      'a stall that ends well': [post(0, { movedUntil: 60_000 }), state(10, 'suspended')],
      'a slow answer': [post(0, { endedAt: null }), end(60_000)],
    },
  },
  'multipart-malformed': {
    fires: {
      'a refused form': [
        /POST \/upload sent: no boundary/,
        post(5, { status: 400, endedAt: 6 }),
        event('request.rejected', { request: 1, kind: 'multipart', reason: 'no boundary' }),
      ],
      'one that was accepted': [/no filename/, post(0, { malformed: 'a part has no filename' })],
    },
    silent: { 'a good form': [post(0, { form: 'multipart', filename: 'video.mp4' })] },
  },
};

describe.each(Object.entries(CASES))('%s', (code, { fires, silent }) => {
  test.each(Object.entries(fires))('fires: %s', (_name, [message, ...events]) => {
    expect(findingsOf(events)).toEqual([
      {
        code,
        message: expect.stringMatching(message),
        hint: expect.stringMatching(/\w.*\.$/),
        at: expect.any(Number),
      },
    ]);
  });

  test.each(Object.entries(silent))('is silent: %s', (_name, events) => {
    expect(findingsOf(events.flat())).toEqual([]);
  });
});
