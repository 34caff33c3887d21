import { EnvironmentError } from '../../errors.js';

/** What a server, or the way to it, answered. `said` holds no credentials. */
export class AppiumFailure extends EnvironmentError {
  constructor(
    message: string,
    readonly said: string,
    hint?: string,
  ) {
    super(message, { detail: said.slice(0, 1500), hint });
  }
}

const UNREACHABLE =
  /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ECONNRESET|UND_ERR|fetch failed|Unable to connect|Failed to connect/i;
const SESSION_GONE = /invalid session id|session is either terminated|Unable to find session/i;

export function commandFailure(what: string, said: string, server: string): AppiumFailure {
  if (/adb_shell/.test(said) && /insecure|not (?:been )?enabled/i.test(said)) {
    return new AppiumFailure(
      `${server} refuses \`mobile: shell\`, through which rnbg drives a remote Android device.`,
      said,
      'Start the server with --allow-insecure=uiautomator2:adb_shell. On a device cloud, ask for adb shell access.',
    );
  }
  if (SESSION_GONE.test(said)) {
    const hint = "Look in the server's log. A Grid or a cloud may limit how long a session lasts.";
    return new AppiumFailure(`${server} has ended the session.`, said, hint);
  }
  if (UNREACHABLE.test(said))
    return new AppiumFailure(
      `${server} or its device stopped answering.`,
      said,
      'Check that both still run.',
    );
  return new AppiumFailure(`${server} could not do \`${what}\`.`, said);
}

export function sessionFailure(said: string, server: string, installDriver: string): AppiumFailure {
  const failure = (what: string, hint: string): AppiumFailure =>
    new AppiumFailure(`${server} ${what}.`, said, hint);
  if (/Could not find a driver for/i.test(said))
    return failure('has no driver for this device', installDriver);
  if (/\b40[13]\b|unauthori[sz]ed|authenticat|authorization/i.test(said))
    return failure(
      'did not accept the credentials',
      'Check the user and key in the URL or in appium.capabilities.',
    );
  if (UNREACHABLE.test(said))
    return failure('cannot be reached', 'Check that it runs, and its host and port.');
  if (/could not be found|unknown command|wd\/hub|Wrong path|\b404\b/i.test(said))
    return failure('has nothing at that path', 'Appium listens at / by default, and most clouds at /wd/hub.');
  return failure(
    'did not start a session',
    'Check appium.capabilities in rnbg.config.yaml, and that the device is free and unlocked.',
  );
}
