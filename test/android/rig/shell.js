// A real `sh` reads each command line. Android's programs hand their arguments to the model.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';

// The reply is a file of shell commands, so that a call starts no process.
const RELAY = `relay() {
  printf '%s\\0' "$(($# - 1))" "$@" >&3
  read -r reply <&3 || exit 255
  . "$RIG/replies/$reply"
}`;
const ENTER = 'shift 2; cd "$RIG/data" && exec "$@"';
const print = (text = '') => `printf %s '${text.replaceAll("'", "'\\''")}'`;
const HOST_TOOLS = ['sh', 'cat', 'ls', 'mkdir', 'mv', 'rm', 'wc', 'sleep', 'grep', 'head'];

export class Shell {
  #replies = 0;
  /** Each program as a function too, where its name allows that. */
  #functions;

  /**
   * `answer(name, args, follow)` returns `{ out, err, code }`; the code `enter` makes run-as go on to its command.
   * `follow` has `write` and `onStop`, for a program that never ends.
   */
  constructor(root, { programs, moreHostTools, answer }) {
    Object.assign(this, { root, answer });
    for (const folder of ['bin', 'replies']) mkdirSync(join(root, folder));
    writeFileSync(join(root, 'relay'), `#!/bin/sh\n${RELAY}\nrelay "\${0##*/}" "$@"\n`, { mode: 0o755 });
    const names = [...programs].filter((name) => /^\w+$/.test(name));
    this.#functions = [RELAY, ...names.map((name) => `${name}() { relay ${name} "$@"; }`)].join('\n');
    for (const name of programs) symlinkSync(join(root, 'relay'), join(root, 'bin', name));
    for (const name of [...HOST_TOOLS, ...moreHostTools])
      symlinkSync([`/usr/bin/${name}`, `/bin/${name}`].find(existsSync), join(root, 'bin', name));
  }

  start(line, write) {
    const child = spawn('/bin/sh', ['-c', `${this.#functions}\n${line}`], {
      cwd: this.root,
      env: { PATH: join(this.root, 'bin'), RIG: this.root },
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    });
    const cleanUps = [];
    const follow = { write: (text) => write('stdout', text), onStop: (cleanUp) => cleanUps.push(cleanUp) };
    const keep = ({ out, err, code = 0 }) => {
      const path = join(this.root, 'replies', String(++this.#replies));
      writeFileSync(
        path,
        `${print(out)}\n${print(err)} >&2\n${code === 'enter' ? ENTER : `return ${code}`}\n`,
      );
      cleanUps.push(() => rmSync(path, { force: true }));
      return this.#replies;
    };
    const calls = child.stdio[3].setEncoding('utf8').on('error', () => {});
    let unread = '';
    calls.on('data', async (text) => {
      const [count, name, ...args] = (unread += text).split('\0');
      if (args.length <= Number(count)) return;
      unread = '';
      const reply = await this.answer(name, args.slice(0, -1), follow);
      if (calls.writable) calls.write(`${keep(reply)}\n`);
    });
    for (const channel of ['stdout', 'stderr']) child[channel].on('data', (data) => write(channel, data));
    const exitCode = new Promise((resolve) =>
      child.on('close', (code, signal) => {
        cleanUps.forEach((cleanUp) => cleanUp());
        resolve(code ?? 128 + constants.signals[signal]);
      }),
    );
    return { exitCode, stop: () => calls.destroy() && child.kill('SIGKILL') };
  }
}
