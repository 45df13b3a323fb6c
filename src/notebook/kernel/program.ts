import { statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import { adaptDeclarations } from "./declarations.js";
import { isLibrary, ownFolder, ownPackage } from "./packages.js";
import { requireFromTslab, ts, type TS } from "./typescript.js";

export const compilerOptions: TS.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  // Imports are resolved below. This mode only lets declarations name a type by any path.
  moduleResolution: ts.ModuleResolutionKind.Classic,
  lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
  types: ["node"],
  typeRoots: [dirname(dirname(requireFromTslab.resolve("@types/node/package.json")))],
  strict: true,
  useUnknownInCatchVariables: false,
  allowJs: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  esModuleInterop: true,
  skipLibCheck: true,
  declaration: true,
  sourceMap: true,
  // Keeps the compiler from refusing to emit because it might overwrite a user's .js file.
  outDir: "/unused",
  newLine: ts.NewLineKind.LineFeed,
};

/** Saves reading a package.json for each of a package's own imports. */
const libraryCache = ts.createModuleResolutionCache(process.cwd(), (name) => name);

function resolveTypes(name: string, from: string): TS.ResolvedModuleWithFailedLookupLocations {
  // Node's types declare these, so no file need be looked for.
  if (isBuiltin(name)) return { resolvedModule: undefined };
  const own = ownPackage(name);
  const request = own ? ownFolder(own) + (name.slice(own.length) || "/") : name;
  const { Bundler, Node10 } = ts.ModuleResolutionKind;
  const options = (moduleResolution: TS.ModuleResolutionKind): TS.CompilerOptions => ({
    ...compilerOptions,
    moduleResolution,
  });
  const cache = isLibrary(from) ? libraryCache : undefined;
  const found = ts.resolveModuleName(request, from, options(Bundler), ts.sys, cache);
  // An inferred type may lie in a file that its package does not export.
  return found.resolvedModule
    ? found
    : ts.resolveModuleName(request, from, options(Node10), ts.sys);
}

/**
 * Returns a function that builds the program of the given in-memory files. It reads a package's
 * files once, and the user's own whenever they have changed, so nothing has to be watched.
 */
export function programBuilder(): (texts: Map<string, string>) => TS.Program {
  const files = new Map<string, { stamp: string; file: TS.SourceFile | undefined }>();
  const resolved = new Map<string, TS.ResolvedModuleWithFailedLookupLocations>();
  let inMemory = new Map<string, string>();
  let program: TS.Program | undefined;

  const host: TS.CompilerHost = {
    ...ts.createCompilerHost(compilerOptions),
    getSourceFile(path, target) {
      const given = inMemory.get(path);
      if (given !== undefined) return ts.createSourceFile(path, given, target, true);
      const stat = isLibrary(path) ? undefined : statSync(path, { throwIfNoEntry: false });
      const stamp = `${stat?.ctimeMs} ${stat?.size}`;
      if (files.get(path)?.stamp !== stamp) {
        let text = ts.sys.readFile(path);
        if (text && /\.d\.[cm]?ts$/.test(path)) text = adaptDeclarations(path, text);
        const file = text === undefined ? undefined : ts.createSourceFile(path, text, target);
        files.set(path, { stamp, file });
      }
      return files.get(path)?.file;
    },
    hasInvalidatedResolutions: (path) => !isLibrary(path),
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => {
        const key = `${dirname(from)}\0${text}`;
        const result = resolved.get(key) ?? resolveTypes(text, from);
        const path = result.resolvedModule?.resolvedFileName;
        if (isLibrary(from) || (path && isLibrary(path))) resolved.set(key, result);
        return result;
      }),
  };

  return (texts) => {
    inMemory = texts;
    return (program = ts.createProgram([...texts.keys()], compilerOptions, host, program));
  };
}
