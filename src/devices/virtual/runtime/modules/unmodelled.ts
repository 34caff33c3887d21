import type { NativeModuleProxy } from '../../app-host.js';
import { inert, neverFires } from '../inert.js';

/** What `await`, React and bundlers ask of any object, to learn what it is. */
const PROBES = new Set(['then', 'toJSON', '__esModule', '$$typeof']);

let lookups = 0;

function refusal(use: string, missing: string, mockName: string): Error {
  return new Error(
    `${use} cannot be used: the virtual device does not model ${missing}. ` +
      `Map "${mockName}" to a file of your own under \`mocks\` in rnbg.config.yaml.`,
  );
}

/** A value that can be imported, destructured and extended, and fails once it is called or read as data. */
function placeholder(path: string, refuse: (path: string) => Error, known: object = {}): NativeModuleProxy {
  const refuseAloud = (): Error => {
    const error = refuse(path);
    // Libraries often catch and drop such an error, which would leave the user guessing.
    console.warn(error.message);
    return error;
  };
  function use(): unknown {
    if (path.endsWith('Async')) return Promise.reject(refuseAloud());
    throw refuseAloud();
  }
  const members = new Map<string | symbol, unknown>(Object.entries(known));
  members.set('prototype', use.prototype).set(Symbol.toPrimitive, use);
  const proxy = new Proxy(use, {
    get(target, key) {
      if (members.has(key)) return members.get(key);
      if (typeof key === 'symbol' || PROBES.has(key)) return undefined;
      if (['call', 'apply', 'bind', 'hasOwnProperty'].includes(key))
        return Reflect.get(target, key) as unknown;
      members.set(key, placeholder(`${path}.${key}`, refuse));
      return members.get(key);
    },
    set(_target, key, value) {
      members.set(key, value);
      return true;
    },
  });
  return proxy as unknown as NativeModuleProxy;
}

export function unmodelledModule(name: string): NativeModuleProxy {
  lookups++;
  const refuse = (path: string): Error => refusal(path, `the native module ${name}`, name);
  return placeholder(name, refuse, {
    ...inert('removeListener', 'removeListeners', 'removeAllListeners'),
    addListener: neverFires,
    getConstants: () => placeholder(name, refuse),
  });
}

/** The exports of a package that cannot run. They sit on the prototype, which a bundler's interop keeps. */
export function unavailablePackage(name: string, missing: string): unknown {
  const exports = placeholder(name, (path) => refusal(path, missing, name));
  const inherited = new Proxy(
    {},
    { get: (_target, key) => (key === 'default' ? exports : Reflect.get(exports, key)) },
  );
  return Object.create(inherited, { __esModule: { value: true } });
}

/** Some packages use their native module while they are imported. That must not stop the app from loading. */
export function loadPackage(name: string, load: () => unknown): unknown {
  const before = lookups;
  try {
    return load();
  } catch (error) {
    if (lookups === before) throw error;
    const cause = (error instanceof Error ? error.message : String(error)).replace(/\. Map ".*/, '');
    console.warn(`${name} did not load on the virtual device: ${cause}`);
    return unavailablePackage(name, `its native side, so it did not load (${cause})`);
  }
}
