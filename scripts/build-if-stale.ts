// Builds the package unless dist/ is whole and newer than all its sources, as it is after `npm ci`.
import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';

const changed = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// Folders count too, since deleting a file changes only its folder.
const sources = ['src', 'assembly', 'scripts']
  .flatMap((folder) => [folder, ...readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`)])
  .filter((path) => !path.includes('generated'))
  .concat('package.json', 'tsconfig.json', 'asconfig.json');
const products = readFileSync('package.json', 'utf8').match(/\.\/dist\/[^"]+/g)!;

if (Math.min(...products.map(changed)) < Math.max(...sources.map(changed))) {
  console.log('Building the package …');
  execSync('npm run --silent build', { stdio: 'inherit' });
}
