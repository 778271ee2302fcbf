// Bundles index.js of the current folder as React Native does, into the file that the first argument names.
import { realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getDefaultConfig, mergeConfig } from '@react-native/metro-config';
import Metro from 'metro';

const [out, options] = process.argv.slice(2);
const tools = realpathSync(join(import.meta.dirname, '../node_modules'));
const config = mergeConfig(getDefaultConfig(process.cwd()), {
  watchFolders: ['..', ...['@babel/runtime', '@react-native', 'metro-runtime'].map((name) => join(tools, name))],
  resolver: { nodeModulesPaths: [tools], useWatchman: false },
  // React Native itself is not installed.
  serializer: { getModulesRunBeforeMainModule: () => [] },
  cacheStores: [],
  maxWorkers: 1,
});
const { code } = await Metro.runBuild(config, { entry: 'index.js', ...JSON.parse(options) });
writeFileSync(out, code);
