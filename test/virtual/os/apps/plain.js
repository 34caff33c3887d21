import { createAsyncStorage } from '@react-native-async-storage/async-storage';
import NetInfo from '@react-native-community/netinfo';
import { AppState, DeviceEventEmitter, Linking, NativeModules } from 'react-native';
import { onLaunch, sleep } from './on-launch.js';

function spinForEver() {
  for (;;);
}

function explode() {
  throw new Error('boom');
}

const onLeaving = (action) =>
  AppState.addEventListener('change', (state) => state === 'background' && action());

const PLANS = {
  states() {
    console.log(AppState.currentState);
    AppState.addEventListener('change', (state) => console.log(state));
  },
  async links() {
    Linking.addEventListener('url', ({ url }) => console.log(`url ${url}`));
    console.log(`initial ${await Linking.getInitialURL()}`);
  },
  push: () =>
    DeviceEventEmitter.addListener('remoteNotificationReceived', ({ id }) => console.log(`push ${id}`)),
  tick: () => setInterval(() => console.log('tick'), 10_000),
  zeroTimer: () =>
    onLeaving(() => {
      setTimeout(() => console.log('timeout'), 0);
      setImmediate(() => console.log('immediate'));
    }),
  async clock() {
    const [date, mark] = [new Date(), performance.now()];
    await sleep(3_600_000);
    console.log(`${Date.now() - date} ${performance.now() - mark} ${date instanceof Date}`);
  },
  busyWait() {
    for (const end = Date.now() + 200; Date.now() < end;);
    console.log('waited');
  },
  globals: () =>
    console.log(
      [
        typeof Buffer,
        typeof globalThis.require,
        typeof process.pid,
        typeof WebAssembly,
        /internal\/deps/.test(fetch),
      ].join(),
    ),
  throws: () => setTimeout(explode, 1000),
  rejects: async () => explode(),
  spin() {
    console.log('spinning');
    spinForEver();
  },
  async spinMicrotasks() {
    for (;;) await null;
  },
  async spinTimers() {
    for (;;) await sleep(0);
  },
  async count() {
    const storage = createAsyncStorage('counts');
    const launches = Number(await storage.getItem('launches')) + 1;
    await storage.setItem('launches', String(launches));
    console.log(`launch ${launches} ${await storage.getAllKeys()}`);
  },
  async oldStorage() {
    const call = (method, ...args) =>
      new Promise((resolve) =>
        NativeModules.RNCAsyncStorage[method](...args, (error, value) => resolve(error ?? value)),
      );
    await call('multiSet', [['user', '{"name":"a","flags":{"x":1}}']]);
    await call('multiMerge', [['user', '{"flags":{"y":2}}']]);
    console.log(JSON.stringify(await call('multiGet', ['user', 'none'])));
    console.log((await call('multiSet', [['number', 1]])).message);
  },
  netInfo: () => NetInfo.addEventListener(({ type, isConnected }) => console.log(`${type} ${isConnected}`)),
};

onLaunch(({ plan }) => PLANS[plan]?.());
