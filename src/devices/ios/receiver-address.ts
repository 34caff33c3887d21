import { isIP } from 'node:net';
import { systemCodeOf } from '../../errors.js';
import { DEFAULT_RECEIVER_PORT, type DeviceOptions, type SessionContext } from '../device.js';

/** Starts the receiver where the app can reach it, and returns that URL. */
export async function openReceiver(
  { receiver, timeline, needs }: SessionContext,
  { host, port: fixedPort }: DeviceOptions['receiver'],
): Promise<string> {
  // A name such as mac.local stands for several addresses, and the phone picks one.
  const address = host === undefined || host === 'localhost' || isIP(host) ? host : '0.0.0.0';
  const listen = (port: number): Promise<number> => receiver.listen({ port, host: address });
  // `rnbg jobs` and `rnbg state` only look, and must leave the port to a `rnbg serve` that has it.
  const onlyLooks = needs.size === 1 && (needs.has('assertState') || needs.has('assertTask.scheduled'));
  const port = await listen(onlyLooks ? 0 : (fixedPort ?? DEFAULT_RECEIVER_PORT)).catch(
    async (error: Error) => {
      if (fixedPort !== undefined || systemCodeOf(error.cause) !== 'EADDRINUSE') throw error;
      const free = await listen(0);
      const text = `Port ${DEFAULT_RECEIVER_PORT} is taken, so the receiver listens on ${free}. An app that has the usual port built in will not reach it.`;
      timeline.emit({ type: 'note', text });
      return free;
    },
  );
  return `http://${host && isIP(host) === 6 ? `[${host}]` : (host ?? '127.0.0.1')}:${port}`;
}
