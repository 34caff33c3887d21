import * as FileSystem from 'expo-file-system/legacy';

const DEFAULTS = {
  behavior: 'finish' as 'finish' | 'hang' | 'ignore' | 'crash' | 'upload' | 'none',
  task: 'periodic' as 'periodic' | 'oneShot',
  delay: 60_000,
  headless: true,
  startOnBoot: true,
  requiresCharging: false,
  requiresNetwork: false,
  uploadOnLaunch: false,
  uploadWith: 'background' as 'background' | 'process',
  uploadAs: 'raw' as 'raw' | 'multipart',
  file: 'video.mp4',
  receiverUrl: 'http://localhost',
};

export type Params = typeof DEFAULTS;

const STORE = `${FileSystem.documentDirectory}harness-params.json`;

export function hasParams(props: Record<string, unknown>): boolean {
  return Object.keys(DEFAULTS).some((name) => name in props);
}

/** Intent extras and launch arguments arrive as text, so each value takes the type of its default. */
export function parseParams(given: Record<string, unknown>): Params {
  const entries = Object.entries(DEFAULTS).map(([name, fallback]) => {
    const text = String(given[name] ?? fallback);
    if (typeof fallback === 'boolean') return [name, /^(true|yes|1)$/i.test(text)];
    return [name, typeof fallback === 'number' ? Number(text) : text];
  });
  return Object.fromEntries(entries) as Params;
}

export async function storeParams(params: Params): Promise<void> {
  await FileSystem.writeAsStringAsync(STORE, JSON.stringify(params));
}

export async function storedParams(): Promise<Params | undefined> {
  const { exists } = await FileSystem.getInfoAsync(STORE);
  return exists ? parseParams(JSON.parse(await FileSystem.readAsStringAsync(STORE))) : undefined;
}
