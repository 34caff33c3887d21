// One connection of the adb protocol, from the device's side:
// https://android.googlesource.com/platform/packages/modules/adb/+/main/docs/dev/protocol.md
import { randomBytes } from 'node:crypto';
import { Duplex } from 'node:stream';

const HEADER = 24;
/** The version that needs no checksums. */
const VERSION = 0x01000001;
const MOST_DATA = 256 * 1024;

class AdbStream extends Duplex {
  #acknowledged;
  #owesOkay = false;

  constructor(link, id, remote) {
    super();
    Object.assign(this, { link, id, remote });
    this.on('error', () => {});
  }

  /** The next packet may go once the last one is acknowledged, and the first once the other side has opened. */
  async _write(chunk, _encoding, done) {
    if (!this.remote) await this.#okay();
    for (let at = 0; at < chunk.length && !this.destroyed; at += MOST_DATA) {
      this.link.send('WRTE', this.id, this.remote, chunk.subarray(at, at + MOST_DATA));
      await this.#okay();
    }
    done();
  }

  _read() {
    if (this.#owesOkay) this.link.send('OKAY', this.id, this.remote);
    this.#owesOkay = false;
  }

  _final(done) {
    done();
    this.destroy();
  }

  _destroy(error, done) {
    if (this.link.streams.delete(this.id) && this.remote) this.link.send('CLSE', this.id, this.remote);
    this.#acknowledged?.();
    done(error);
  }

  receive(command, remote, data) {
    if (command === 'OKAY') {
      this.remote = remote;
      this.#acknowledged?.();
    } else if (command === 'WRTE') {
      this.#owesOkay = true;
      if (this.push(data)) this._read();
    } else {
      this.link.streams.delete(this.id);
      if (this.readableLength === 0) return this.destroy();
      this.push(null);
      this.once('end', () => this.destroy());
    }
  }

  #okay() {
    return new Promise((resolve) => (this.#acknowledged = resolve));
  }
}

export class AdbLink {
  streams = new Map();
  #nextId = 1;

  /** `serve(service)` returns the function that takes the stream, or nothing for an unknown service. */
  constructor(socket, { banner, authorized, serve }) {
    Object.assign(this, { socket, banner, authorized, serve });
    let unread = Buffer.alloc(0);
    socket.setNoDelay().on('error', () => {});
    socket.on('close', () => this.streams.forEach((stream) => stream.destroy()));
    socket.on('data', (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= HEADER && unread.length >= HEADER + unread.readUInt32LE(12)) {
        const end = HEADER + unread.readUInt32LE(12);
        const packet = unread.subarray(0, end);
        unread = unread.subarray(end);
        this.#receive(
          packet.toString('latin1', 0, 4),
          packet.readUInt32LE(4),
          packet.readUInt32LE(8),
          packet.subarray(HEADER),
        );
      }
    });
  }

  send(command, first, second, data = Buffer.alloc(0)) {
    const header = Buffer.alloc(HEADER);
    header.write(command, 'latin1');
    [first, second, data.length, 0, ~header.readUInt32LE(0) >>> 0].forEach((value, index) =>
      header.writeUInt32LE(value, 4 + index * 4),
    );
    if (this.socket.writable) this.socket.write(Buffer.concat([header, data]));
  }

  /** Opens a service on the host's side, as a reverse tunnel does. */
  open(service) {
    const stream = this.#add(0);
    this.send('OPEN', stream.id, 0, Buffer.from(`${service}\0`));
    return stream;
  }

  #add(remote) {
    const stream = new AdbStream(this, this.#nextId++, remote);
    this.streams.set(stream.id, stream);
    return stream;
  }

  #receive(command, remote, local, data) {
    if (command === 'CNXN' && this.authorized)
      return this.send('CNXN', VERSION, MOST_DATA, Buffer.from(this.banner));
    // It turns down every signature, and the user never answers the prompt that the public key (type 3) brings up.
    if (command === 'CNXN' || command === 'AUTH')
      return remote === 3 || this.send('AUTH', 1, 0, randomBytes(20));
    if (command !== 'OPEN') {
      const stream = this.streams.get(local);
      if (!stream && command === 'OKAY') this.send('CLSE', local, remote);
      return stream?.receive(command, remote, data);
    }
    const take = this.serve(data.toString().replace(/\0$/, ''));
    if (!take) return this.send('CLSE', 0, remote);
    const stream = this.#add(remote);
    this.send('OKAY', stream.id, remote);
    Promise.resolve(take(stream)).catch((error) => {
      if (!stream.destroyed) throw error;
    });
  }
}
