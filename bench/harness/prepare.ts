import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { DOTNET_PROGRAM } from '../contestants/dotnet.js';
import { inRepository } from './paths.js';

function isStale(product: string, ...sources: string[]): boolean {
  const changed = (path: string): number => statSync(inRepository(path)).mtimeMs;
  return !existsSync(inRepository(product)) || sources.some((source) => changed(source) > changed(product));
}

/** Installs bench/peers if need be, and returns the versions of its packages. */
export function installPeers(): Record<string, string> {
  if (isStale('bench/peers/node_modules/.package-lock.json', 'bench/peers/package-lock.json')) {
    console.log('Installing the peers in bench/peers …');
    execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: inRepository('bench/peers'), stdio: 'inherit' });
  }
  const { packages } = JSON.parse(readFileSync(inRepository('bench/peers/package-lock.json'), 'utf8'));
  const names = Object.keys(packages[''].dependencies);
  return Object.fromEntries(names.map((name) => [name, packages[`node_modules/${name}`].version]));
}

/** Builds the C# contestant if a .NET 10 SDK is on the path, and returns the SDK's version. */
export function buildDotnet(): Record<string, string> {
  const output = dirname(inRepository(DOTNET_PROGRAM));
  const env = { ...process.env, DOTNET_CLI_TELEMETRY_OPTOUT: '1', DOTNET_NOLOGO: '1' };
  const version = spawnSync('dotnet', ['--version'], { encoding: 'utf8', env }).stdout?.trim() ?? '';
  if (!(Number.parseInt(version, 10) >= 10)) {
    rmSync(output, { recursive: true, force: true });
    return {};
  }
  if (isStale(DOTNET_PROGRAM, 'bench/dotnet/Program.cs', 'bench/dotnet/Bench.csproj')) {
    console.log('Building bench/dotnet …');
    const options = ['-c', 'Release', '-o', output, '-v', 'quiet', '--no-incremental', '--disable-build-servers'];
    execFileSync('dotnet', ['build', inRepository('bench/dotnet'), ...options], { stdio: 'inherit', env });
  }
  return { '.NET SDK': version };
}
