import { EnvironmentError, messageOf } from '../../../errors.js';
import { DEFAULT_RECEIVER_PORT, type DeviceOptions, type SessionContext } from '../../device.js';
import type { Changes } from '../conditions/changes.js';
import type { DeviceShell } from '../shell.js';
import type { Tunnel } from '../transport.js';

/** The app's way to the receiver. Its port is fixed, and each device leads it to a port of its own on this machine. */
export class ReceiverRoute {
  readonly url: string;
  readonly #port: number;
  #tunnel?: Tunnel;

  constructor(
    private readonly shell: DeviceShell,
    private readonly changes: Changes,
    private readonly context: SessionContext,
    private readonly settings: DeviceOptions['receiver'],
  ) {
    this.#port = settings.port ?? DEFAULT_RECEIVER_PORT;
    this.url = `http://${shell.transport.tunnels ? '127.0.0.1' : (settings.host ?? '127.0.0.1')}:${this.#port}`;
  }

  async open(): Promise<void> {
    const { needs, receiver, timeline } = this.context;
    const { host, port } = this.settings;
    // An app that is launched, or that was built for a fixed port, may call the receiver although no step asks about it.
    if (!needs.has('receiver') && !needs.has('launchApp') && port === undefined) return;
    try {
      if (this.shell.transport.tunnels) {
        this.#tunnel = { devicePort: this.#port, hostPort: await receiver.listen({ port: 0 }) };
        await this.#openTunnel(this.#tunnel);
      } else if (host) await receiver.listen({ port: this.#port, host });
    } catch (error) {
      this.#tunnel = undefined;
      if (needs.has('receiver') || !(error instanceof EnvironmentError)) throw error;
      timeline.emit({ type: 'note', text: `${messageOf(error)} No step needs it, so the scenario goes on.` });
    }
  }

  /** A tunnel ends with the connection that it was made on, as in a reboot. */
  async reopen(): Promise<void> {
    if (!this.#tunnel) return;
    await this.shell.transport.tunnels?.close(this.#tunnel);
    await this.#openTunnel(this.#tunnel);
  }

  async #openTunnel(tunnel: Tunnel): Promise<void> {
    this.changes.remember({
      setting: 'tunnel',
      subject: String(tunnel.devicePort),
      previous: String(tunnel.hostPort),
    });
    await this.shell.transport.tunnels?.open(tunnel);
  }
}
