import { RECEIVER_URL } from '../../scenario/source.js';

/** The value with `${RECEIVER_URL}` filled in, at any depth. */
export function withReceiverUrl<Value>(value: Value, url: string): Value {
  return JSON.parse(JSON.stringify(value).replaceAll(RECEIVER_URL, () => url)) as Value;
}

/** The receiver is needed as soon as the app is told where it is. */
export function receiverNeed(value: unknown): 'receiver'[] {
  return JSON.stringify(value ?? null).includes(RECEIVER_URL) ? ['receiver'] : [];
}
