// Records the fixtures again. It needs the .NET 10 SDK; the tests that replay them do not.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const { error, status } = spawnSync(
  'dotnet',
  ['run', '--project', beside('recorder'), '--disable-build-servers', '--', beside('fixtures')],
  { stdio: 'inherit', env: { ...process.env, DOTNET_NOLOGO: '1', DOTNET_CLI_TELEMETRY_OPTOUT: '1' } },
);
if (error) console.error(`Recording needs the .NET 10 SDK, with dotnet on the PATH: ${error.message}`);
process.exitCode = status ?? 1;
