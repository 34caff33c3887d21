import { CachedScript } from '../system/cached-script.js';
import { cachePath, packagePath } from '../system/paths.js';

// Compiling the CLI takes longer than most commands do. So it is built as parts that load on demand, and V8's code
// for each is kept, apart for each command because each runs other functions.

interface Part {
  exports: unknown;
  /** Stands for `import.meta.url`. */
  url: string;
}

const [first = '', ...rest] = process.argv.slice(2);
const command = /^[a-z]{1,10}$/.test(first) && !rest.includes('--help') ? first : 'help';
const [partsFolder, codeFolder] = [packagePath('dist', 'cli'), cachePath('code', `cli-${command}`)];
const parts = new Map<string, Part>();
const scripts: CachedScript[] = [];

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  let part = parts.get(name);
  if (!part) {
    parts.set(name, (part = { exports: {}, url: import.meta.url }));
    const script = new CachedScript(`${partsFolder}/${name.slice(2)}`, `${codeFolder}/${name.slice(2)}.v8`);
    scripts.push(script);
    (script.run() as (load: (name: string) => unknown, module: Part) => void)(load, part);
  }
  return part.exports;
}

// A command that was refused has run too little of the code to be worth keeping.
process.once('exit', (code) => code < 2 && scripts.forEach((script) => script.save()));
load('./main.cjs');
