// Builds the extension and the standalone scripts, and puts each where the kernel ships it from.
// With --check, it changes nothing there, and fails if anything shipped is stale.

import { execFileSync } from 'node:child_process';
import console from 'node:console';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

import webpack from 'webpack';

const EXTENSION = '../wheel/data/share/jupyter/labextensions/jupyterlab-deltahat';

/** Each script in src/standalone, and the file that a crate includes. */
const SCRIPTS = {
  stepper: '../doc/src/render/html/stepper.js',
  steps: '../doc/src/render/html/steps.js',
  slides: '../notes/src/export/slides/slides.js',
  'word-boxes': '../notes/src/export/word-boxes.js',
};

function run(program, ...parameters) {
  try {
    execFileSync(path.join('node_modules/.bin', program), parameters, { encoding: 'utf8' });
  } catch (failure) {
    console.error(failure.stdout ?? failure.message);
    process.exit(1);
  }
}

async function bundleScripts() {
  const entries = Object.keys(SCRIPTS).map(name => [name, `./lib/standalone/${name}.js`]);
  const stats = await promisify(webpack)({
    mode: 'production',
    entry: Object.fromEntries(entries),
    output: { path: path.resolve('build/standalone') },
  });
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
}

/** The bytes of a file, or the names and bytes of everything in a folder. */
function contents(place) {
  if (!fs.existsSync(place)) return null;
  if (fs.statSync(place).isFile()) return fs.readFileSync(place, 'base64');
  const names = fs.readdirSync(place).sort();
  return names.map(name => [name, contents(path.join(place, name))]);
}

process.chdir(path.dirname(fileURLToPath(import.meta.url)));
fs.rmSync('lib', { recursive: true, force: true });
fs.rmSync('build', { recursive: true, force: true });
run('tsc');
run('build-labextension', '--core-path', 'host', '.');
await bundleScripts();

const products = Object.entries(SCRIPTS).map(([name, to]) => [`build/standalone/${name}.js`, to]);
products.push(['build/extension', EXTENSION]);
for (const [built, shipped] of products) {
  // A file that is written again makes Cargo compile its crate again.
  if (JSON.stringify(contents(built)) === JSON.stringify(contents(shipped))) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path.resolve(shipped)} is stale: run \`npm run build\` in kernel/lab`);
    process.exitCode = 1;
  } else {
    fs.rmSync(shipped, { recursive: true, force: true });
    fs.cpSync(built, shipped, { recursive: true });
  }
}
