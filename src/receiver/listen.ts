import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { EnvironmentError, messageOf, systemCodeOf } from '../errors.js';

export const LOOPBACK = '127.0.0.1';

/** Returns the port. */
export async function listenOn(server: Server, port: number, host: string): Promise<number> {
  try {
    await once(server.listen({ port, host, backlog: 2048 }), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const code = systemCodeOf(cause);
    if (code === 'EADDRINUSE') {
      throw new EnvironmentError(`The receiver cannot listen on port ${port}: another program is using it`, {
        hint: 'Stop that program, which may be another rnbg, or choose another port.',
        cause,
      });
    }
    throw new EnvironmentError(`The receiver cannot listen on ${host}:${port}: ${messageOf(cause)}`, {
      hint:
        code === 'EACCES' ? 'Choose a port above 1023.' : "The host must be one of this machine's addresses.",
      cause,
    });
  }
}
