import { CachedScript } from '../system/cached-script.js';
import { cachePath, packagePath } from '../system/paths.js';

const words = process.argv.slice(2);
const isName = (word = ''): boolean => /^[a-z][a-z-]{0,15}$/.test(word);
const asksForHelp =
  ['--help', '-h', '--version'].includes(words.at(-1) ?? '') && words.slice(0, -1).every(isName);

// Compiling the CLI takes longer than most commands do, so V8's code is kept, for each command what it used.
const path = packagePath('dist', asksForHelp ? 'help.cjs' : 'cli.cjs');
const command = asksForHelp ? 'help' : isName(words[0]) ? words[0] : 'other';
const script = new CachedScript(path, cachePath('code', `cli-${command}`));
// A command that was refused has run too little of the code to be worth keeping.
process.once('exit', (code) => code < 2 && script.save());
(script.run() as (load: NodeJS.Require, filename: string) => void)(require, path);
