/** The end of a request that got no whole answer. */
export class Cut extends Error {
  constructor(
    readonly by: 'client' | 'fault' | 'offline' | 'backend' | 'closing',
    reason: string,
  ) {
    super(reason);
  }
}

/** A request that the receiver itself cannot accept. */
export class Refusal extends Error {
  constructor(
    readonly kind: 'multipart' | 'limit' | 'protocol',
    reason: string,
    readonly status = kind === 'limit' ? 413 : 400,
    readonly headers: Record<string, string> = {},
  ) {
    super(reason);
  }
}
