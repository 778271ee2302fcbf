// Builds dist/, after scripts/build-kernel.ts:
//
//   esm/      a module for each source file, so that a bundler leaves out whole files
//   bundle/   a few modules, for pages without a bundler, which pay for every file they load. Nothing in there
//             generates code: its `hashlinq/compile` lies beside it, as compile.js
//   cjs/      the same as CommonJS, where `require` cannot load a module
//   workerd/  the same, but it takes each kernel from `#kernels/`, which package.json points at one of three folders
//   node/     for servers: like bundle/, with `hashlinq/compile` built in. node-cjs/ is that as CommonJS
//   require/  what `require` gets where the conditions do not say whether it can load a module. node-require/ for servers
//   types/    one set of declarations for them all
import { execSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type BuildOptions, build, type ChunkingContext, type Plugin } from 'rolldown';
import { bundleWorker } from './bundle-worker.js';
import { shrinkModules } from './shrink-modules.js';

const SERVER_ENTRIES = {
  index: 'src/index.ts',
  columns: 'src/columns/index.ts',
  csv: 'src/csv/index.ts',
  async: 'src/async/index.ts',
  concurrent: 'src/concurrent/index.ts',
  parallel: 'src/parallel/index.ts',
};
const ENTRIES = { ...SERVER_ENTRIES, compile: 'src/compile/index.ts' };
const MAIN = resolve(ENTRIES.index);
const COMPILE = resolve(ENTRIES.compile);
const COMMONJS_MANIFEST = '{ "type": "commonjs" }\n';

/** One character beyond Latin-1 makes V8 hold and scan the whole source at two bytes a character. */
const oneByteSource: Plugin = {
  name: 'one-byte-source',
  generateBundle(_options, files) {
    for (const file of Object.values(files))
      if (file.type === 'chunk') file.code = file.code.replaceAll('…', '\\u2026');
  },
};

/** Rolldown turns a class declaration into a `var`, whose value V8 does not treat as a constant. */
const constantClasses: Plugin = {
  name: 'constant-classes',
  renderChunk: (code) => code.replace(/^var (?=[\w$]+ = class\b)/gm, 'const '),
};

/** The presets of Nitro that leave a .wasm file a file. The others compile its bytes on loading, and throw if refused. */
const NITRO_KEEPS_WASM = ['module', 'module-legacy', 'pages', 'durable']
  .map((name) => `import.meta.preset === 'cloudflare-${name}'`)
  .join(' || ');

/** The ways to a kernel under `workerd`, where no request may compile one from bytes. */
const kernelLoaders = (name: string): Record<string, string> => ({
  // Wrangler makes a module of the file.
  imported: `import kernel from '../${name}.wasm';
export const compileKernel = () => kernel;
`,
  // Nitro, known by `wintercg`, sets `workerd` for every edge runtime and cannot read the file. Start-up may compile.
  inlined: `import { compileKernel as compile } from '../../esm/engine/generated/${name}-module.js';
function attempt() {
  try {
    return compile();
  } catch {}
}
const kernel = /* @__PURE__ */ attempt();
export const compileKernel = () => kernel ?? compile();
`,
  // Nitro with `experimental.wasm`. It puts in the name of its preset, and then leaves out the import that is not used.
  unwasm: `import kernel from '../${name}.wasm?module';
import { compileKernel as inlined } from '../inlined/${name}.js';
export const compileKernel = ${NITRO_KEEPS_WASM} ? () => kernel : inlined;
`,
});

const importedKernel: Plugin = {
  name: 'imported-kernel',
  resolveId: (source) => (source.startsWith('#kernels/') ? { id: source, external: true } : null),
  load(id) {
    const name = /generated.(\w+)-module\.ts$/.exec(id)?.[1];
    if (name === undefined) return null;
    this.emitFile({ type: 'asset', fileName: `workerd/${name}.wasm`, source: readFileSync(`build/${name}.wasm`) });
    for (const [folder, source] of Object.entries(kernelLoaders(name)))
      this.emitFile({ type: 'asset', fileName: `workerd/${folder}/${name}.js`, source });
    return `export { compileKernel } from '#kernels/${name}';`;
  },
};

/** Builds the compiled loops into the core, where they also take the place of the stamped copies. */
const compiledLoops: Plugin = {
  name: 'compiled-loops',
  resolveId(source) {
    if (source === COMPILE) return { id: COMPILE, moduleSideEffects: true };
    return source.endsWith('/loop-copies.js') ? resolve('src/compile/copies.ts') : null;
  },
  transform: (code, id) =>
    Object.values(SERVER_ENTRIES).some((entry) => resolve(entry) === id)
      ? `import ${JSON.stringify(COMPILE)};\n${code}`
      : null,
};

/** Puts all that the main entry needs into one file, and with it the engine's state, which the entries share. */
function coreChunk(): (id: string, context: ChunkingContext) => string | null {
  const reached = new Set([MAIN]);
  return (id, context) => {
    if (reached.size === 1) {
      for (const module of reached) {
        for (const imported of context.getModuleInfo(module)?.importedIds ?? []) reached.add(imported);
      }
    }
    return id !== MAIN && reached.has(id) ? 'core' : null;
  };
}

function bundle(directory: string, format: 'esm' | 'cjs', ...plugins: Plugin[]): BuildOptions {
  return {
    input: plugins.includes(compiledLoops) ? SERVER_ENTRIES : ENTRIES,
    plugins: [...plugins, constantClasses, oneByteSource],
    makeAbsoluteExternalsRelative: false,
    optimization: { inlineConst: { mode: 'all' } },
    experimental: { attachDebugInfo: 'none' },
    output: {
      dir: 'dist',
      format,
      strict: true,
      comments: { annotation: true, jsdoc: false, legal: false },
      entryFileNames: ({ name }) =>
        directory === 'bundle' && name === 'compile' ? 'compile.js' : `${directory}/[name].js`,
      chunkFileNames: `${directory}/[name].js`,
      minifyInternalExports: false,
      // Parsing is most of the time of an import. Lines and the names of functions stay, for stack traces.
      minify: { compress: false, mangle: { toplevel: false, keepNames: true }, codegen: { removeWhitespace: false } },
      codeSplitting: { groups: [{ debugName: 'core', name: coreChunk() }] },
    },
  };
}

/**
 * Metro, and esbuild with conditions of the user's, can `require` a module but set the same conditions as Jest, which
 * cannot. So the entry tries the module that `import` gets, and a program that uses both has one copy.
 */
const requiredEntry = (module: string, commonJs: string): string => `try {
  module.exports = require('../${module}');
} catch {
  // Under another name, so that a bundler takes in no second copy.
  const load = require;
  module.exports = load('../${commonJs}');
}
`;

function writeRequiredEntries(): void {
  for (const directory of ['require', 'node-require']) {
    mkdirSync(`dist/${directory}`);
    writeFileSync(`dist/${directory}/package.json`, COMMONJS_MANIFEST);
  }
  for (const [name, source] of Object.entries(ENTRIES)) {
    const module = source.replace(/^src(.*)\.ts$/, 'esm$1.js');
    writeFileSync(`dist/require/${name}.js`, requiredEntry(module, `cjs/${name}.js`));
  }
  for (const name of Object.keys(SERVER_ENTRIES)) {
    // Node finds the names of the exports by this dead code, and a tracer the files to deploy.
    const hint = `0 && (module.exports = require('../node-cjs/${name}.js'));\n`;
    writeFileSync(`dist/node-require/${name}.js`, requiredEntry(`node/${name}.js`, `node-cjs/${name}.js`) + hint);
  }
}

function finishDeclarations(): void {
  // A class with private members is a new type in each file that declares it. So the declarations exist once, as
  // CommonJS, and modules see them through a re-export.
  writeFileSync('dist/types/package.json', COMMONJS_MANIFEST);
  for (const entry of Object.values(ENTRIES)) {
    writeFileSync(entry.replace(/^src(.*)\.ts$/, 'dist/types$1.d.mts'), "export * from './index.js';\n");
  }

  // A project may lack the DOM's types. This one merges with the real one where there is one.
  for (const entry of ['async', 'columns', 'concurrent', 'csv']) {
    appendFileSync(`dist/types/${entry}/index.d.ts`, 'declare global {\n    interface AbortSignal {}\n}\n');
  }
  // A user's class without a name cannot be declared if it inherits a private member.
  for (const name of readdirSync('dist/types', { recursive: true, encoding: 'utf8' })) {
    if (!/^(collections|concurrent)\b.*\.d\.ts$/.test(name)) continue;
    const path = `dist/types/${name}`;
    writeFileSync(path, readFileSync(path, 'utf8').replace(/^( +\/\*\*.*\*\/\n)? +private (?!constructor).*\n/gm, ''));
  }
  // The public API mentions no type of WebAssembly, but its files import some that do.
  for (const name of readdirSync('dist/types/engine', { recursive: true, encoding: 'utf8' })) {
    const path = `dist/types/engine/${name}`;
    if (path.endsWith('.d.ts')) writeFileSync(path, readFileSync(path, 'utf8').replace(/WebAssembly\.\w+/g, 'object'));
  }
}

rmSync('dist', { recursive: true, force: true });
execSync('tsc --noCheck --declarationDir dist/types', { stdio: 'inherit' });
finishDeclarations();
shrinkModules();
await bundleWorker('dist/esm/parallel/worker.js', 'dist/esm/engine/generated/worker-text.js');
await build(bundle('bundle', 'esm'));
await build(bundle('cjs', 'cjs'));
await build(bundle('node', 'esm', compiledLoops));
await build(bundle('node-cjs', 'cjs', compiledLoops));
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": ["./compile.js"] }\n');
writeFileSync('dist/node-cjs/package.json', COMMONJS_MANIFEST);
await build(bundle('workerd', 'esm', importedKernel));
writeRequiredEntries();
