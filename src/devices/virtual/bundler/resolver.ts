import { readdirSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, relative, resolve } from 'node:path';
import type { ImportKind, OnResolveArgs, OnResolveResult, PluginBuild, ResolveResult } from 'esbuild';
import { packagePath } from '../../../system/paths.js';
import { aliasFinder } from './aliases.js';
import type { Inputs } from './inputs.js';
import { GENERATED } from './loader.js';
import { dotenvModule, fromRuntime, RUNTIME, standInFor } from './stand-ins.js';
import { ancestorsOf, isInPackage, runtimePath, type Target } from './target.js';

/** Marks a look-up that this resolver asked esbuild for. */
const PLAIN = Symbol('plain');

const IMAGE = /\.(png|jpe?g|gif|webp|bmp|avif|heic)$/i;

function packageNameOf(specifier: string): string {
  return /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;
}

/** Metro's rules, where they differ from esbuild's. It also notes each place where a new file would change the result. */
export class Resolver {
  private readonly answers = new Map<string, Promise<ResolveResult>>();
  private readonly aliasesIn;
  private readonly react: { folder: string; major: number };

  constructor(
    private readonly build: PluginBuild,
    private readonly target: Target,
    private readonly inputs: Inputs,
  ) {
    this.aliasesIn = aliasFinder(target.root, inputs);
    this.react = this.findReact();
  }

  async resolve(args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path: specifier, importer, resolveDir } = args;
    if (args.pluginData === PLAIN) return undefined;
    if (/^\.{1,2}(\/|$)/.test(specifier) || isAbsolute(specifier))
      return this.watchPath(resolve(resolveDir, specifier));
    if (specifier === RUNTIME) return { path: runtimePath('index.cjs') };
    if (specifier === 'rnbg:reconciler') {
      return { path: runtimePath(`reconciler-${this.react.major < 19 ? 18 : 19}-${this.target.mode}.cjs`) };
    }
    // A mock or a stand-in may import what it replaces.
    const mock = Object.hasOwn(this.target.mocks, specifier) ? this.target.mocks[specifier] : undefined;
    if (mock && mock !== importer) return { path: mock };
    if (/^react(\/|$)/.test(specifier))
      return await this.lookUp(specifier, { ...args, resolveDir: this.react.folder });
    const standIn = importer === specifier ? undefined : standInFor(specifier, this.target, this.inputs);
    if (standIn !== undefined) return this.generated(specifier, standIn);

    return isInPackage(importer) ? await this.resolveForPackage(args) : await this.resolveForApp(args);
  }

  private async resolveForApp(args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path: specifier } = args;
    const found = (await this.lookUpAlias(args)) ?? (await this.lookUp(specifier, args));
    if (!found && specifier === '@env')
      return this.generated(specifier, dotenvModule(this.target, this.inputs));
    if (!found?.path || !isInPackage(found.path) || !/\.[cm]?[jt]sx?$/.test(found.path)) return found;
    const load = `loadPackage(${JSON.stringify(specifier)}, () => require(${JSON.stringify(found.path)}))`;
    return this.generated(`import ${relative(this.target.root, found.path)}`, fromRuntime(load));
  }

  /** The plain case is left to esbuild, which also applies the importer's `browser` field. */
  private async resolveForPackage(args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const isPlain = packageNameOf(args.path) === args.path && this.findHome(args.path, [args.resolveDir]);
    return isPlain ? undefined : await this.lookUp(args.path, args);
  }

  /** The app's React, else rnbg's. Hooks need every package to get the same copy. */
  private findReact(): { folder: string; major: number } {
    for (const folder of [this.target.root, dirname(this.target.entry), packagePath()].flatMap(ancestorsOf)) {
      const manifest = this.inputs.read(join(folder, 'node_modules', 'react', 'package.json'));
      if (manifest) return { folder, major: Number(/"version"\s*:\s*"(\d+)/.exec(manifest)?.[1]) };
    }
    return { folder: packagePath(), major: 19 };
  }

  private generated(name: string, source: string): OnResolveResult {
    return { namespace: GENERATED, path: name, pluginData: source };
  }

  /** esbuild finds the file, unless it is an image that exists only as `name@2x.png` or `name.ios.png`. */
  private watchPath(path: string): OnResolveResult | undefined {
    if (!this.inputs.watch(dirname(path)) || !IMAGE.test(path)) return undefined;
    const variant = new RegExp(`(@[\\d.]+x)?(\\.${this.target.platform})?(?=\\${extname(path)}$)`);
    const name = readdirSync(dirname(path)).find((other) => other.replace(variant, '') === basename(path));
    return name ? { path: join(dirname(path), name) } : undefined;
  }

  private async lookUpAlias(args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    for (const candidate of this.aliasesIn(args.resolveDir)(args.path)) {
      const found = isAbsolute(candidate)
        ? (this.watchPath(candidate) ?? (await this.askEsbuild(candidate, args.kind, this.target.root)))
        : await this.lookUp(candidate, args);
      if (found) return found;
    }
    return undefined;
  }

  /** The node_modules folder in which the package is found from one of these folders. */
  private findHome(name: string, folders: string[]): string | undefined {
    const home = folders
      .flatMap(ancestorsOf)
      .map((folder) => join(folder, 'node_modules'))
      .find((modules) => this.inputs.watch(join(modules, name)));
    if (home) this.inputs.watch(join(home, name, 'package.json'));
    return home;
  }

  private async lookUp(specifier: string, args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const name = packageNameOf(specifier);
    // A monorepo's shared package may lean on the app's dependencies, as Metro's nodeModulesPaths lets it.
    const home = this.findHome(name, [args.resolveDir, this.target.root]);
    if (!home) return undefined;
    const found = await this.askEsbuild(specifier, args.kind, dirname(home));
    if (name === specifier) return found;
    // Metro falls back to the file when a package's `exports` do not list it.
    const file = join(home, specifier);
    return this.watchPath(file) ?? found ?? (await this.askEsbuild(file, args.kind, home));
  }

  /** Remembered, because esbuild reads every folder on the way afresh for each question. */
  private async askEsbuild(
    path: string,
    kind: ImportKind,
    resolveDir: string,
  ): Promise<OnResolveResult | undefined> {
    const key = [path, kind, resolveDir].join('\0');
    const answer = this.answers.get(key) ?? this.build.resolve(path, { kind, resolveDir, pluginData: PLAIN });
    this.answers.set(key, answer);
    const result = await answer;
    return result.errors.length === 0 ? { path: result.path, namespace: result.namespace } : undefined;
  }
}
