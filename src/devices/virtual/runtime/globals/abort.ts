type AbortListener = (event: { type: 'abort'; target: AbortSignal }) => void;

function named(name: string, message: string): Error {
  return Object.assign(new Error(message), { name });
}

const listeners = new WeakMap<AbortSignal, Set<AbortListener>>();

function abort(signal: AbortSignal, reason: unknown = named('AbortError', 'Aborted')): void {
  if (signal.aborted) return;
  signal.aborted = true;
  signal.reason = reason;
  for (const listener of [signal.onabort, ...(listeners.get(signal) ?? [])]) {
    listener?.call(signal, { type: 'abort', target: signal });
  }
}

/** With `timeout` and `any`, which Expo adds to React Native's. */
export class AbortSignal {
  aborted = false;
  reason: unknown;
  onabort: AbortListener | null = null;

  static abort(reason?: unknown): AbortSignal {
    const signal = new AbortSignal();
    abort(signal, reason);
    return signal;
  }

  static timeout(milliseconds: number): AbortSignal {
    const signal = new AbortSignal();
    setTimeout(() => abort(signal, named('TimeoutError', 'The operation timed out')), milliseconds);
    return signal;
  }

  static any(sources: Iterable<AbortSignal>): AbortSignal {
    const signal = new AbortSignal();
    for (const source of sources) {
      if (source.aborted) abort(signal, source.reason);
      source.addEventListener('abort', () => abort(signal, source.reason));
    }
    return signal;
  }

  addEventListener(type: string, listener: AbortListener): void {
    if (type === 'abort')
      listeners.set(this, (listeners.get(this) ?? new Set<AbortListener>()).add(listener));
  }

  removeEventListener(type: string, listener: AbortListener): void {
    if (type === 'abort') listeners.get(this)?.delete(listener);
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.reason;
  }
}

export class AbortController {
  readonly signal = new AbortSignal();

  abort(reason?: unknown): void {
    abort(this.signal, reason);
  }
}
