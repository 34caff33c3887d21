import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EnvironmentError } from '../errors.js';
import { ProgramNotFound } from '../system/processes.js';
import { type BuildContext, TOOL_DEADLINE } from './tools.js';

export interface Jdk {
  home: string;
  version: number;
}

// The d8 of current build-tools does not start on an older one.
const OLDEST_JDK = 11;

export function executable(folder: string, name: string): string {
  return join(folder, process.platform === 'win32' ? `${name}.exe` : name);
}

export function jdkTool({ home }: Jdk, name: 'java' | 'javac' | 'jar' | 'keytool'): string {
  return executable(join(home, 'bin'), name);
}

/** The first JDK that is new enough: JAVA_HOME's, the one on PATH, then Android Studio's own. */
export async function findJdk(context: BuildContext): Promise<Jdk> {
  const { JAVA_HOME, ProgramFiles } = context.env;
  const compilerIn = (home?: string): string[] =>
    home ? [executable(join(home, 'bin'), 'javac')].filter((path) => existsSync(path)) : [];
  const compilers = [
    ...compilerIn(JAVA_HOME),
    'javac',
    ...compilerIn('/Applications/Android Studio.app/Contents/jbr/Contents/Home'),
    ...compilerIn(ProgramFiles && join(ProgramFiles, 'Android', 'Android Studio', 'jbr')),
  ];
  let tooOld: Jdk | undefined;
  for (const compiler of compilers) {
    const jdk = await askCompiler(compiler, context);
    if (jdk && jdk.version >= OLDEST_JDK) return jdk;
    tooOld ??= jdk;
  }
  const found = tooOld
    ? `${tooOld.home} is version ${tooOld.version}`
    : 'there is no javac in JAVA_HOME or on PATH';
  throw new EnvironmentError(`The Android harness needs JDK ${OLDEST_JDK} or later, and ${found}.`, {
    hint: `Install one with \`${installCommand()}\`, or set JAVA_HOME to one that you have.`,
  });
}

// A javac on PATH may be a link, a version manager's shim or macOS's placeholder, so it is asked where its JDK is.
async function askCompiler(
  javac: string,
  { processes, env, signal }: BuildContext,
): Promise<Jdk | undefined> {
  try {
    const { stderr } = await processes.run(javac, ['-J-XshowSettings:properties', '-version'], {
      env,
      signal,
      deadline: TOOL_DEADLINE,
    });
    const home = /^\s*java\.home = (.+)$/m.exec(stderr)?.[1];
    const version = /^\s*java\.specification\.version = (?:1\.)?(\d+)/m.exec(stderr)?.[1];
    return home && version ? { home, version: Number(version) } : undefined;
  } catch (error) {
    if (error instanceof ProgramNotFound) return undefined;
    throw error;
  }
}

function installCommand(): string {
  if (process.platform === 'darwin') return 'brew install --cask zulu@17';
  if (process.platform === 'win32') return 'winget install Microsoft.OpenJDK.17';
  return 'sudo apt-get install default-jdk-headless';
}
