import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

import { build } from 'esbuild';

const extension = dirname(import.meta.dirname);
const common = { absWorkingDir: extension, outdir: 'dist', bundle: true, target: 'es2022' };

rmSync(join(extension, 'dist'), { recursive: true, force: true });
const { metafile } = await build({
  ...common,
  entryPoints: ['src/extension.ts'],
  platform: 'node',
  external: ['vscode'],
  minify: true,
  keepNames: true,
  metafile: true,
});
await build({ ...common, entryPoints: ['webview/preview.ts', 'webview/preview.css', 'webview/document.ts'] });

// The bundled packages ask that their licences travel with them.
const packages = Object.keys(metafile.inputs).flatMap(
  (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
);
const notices = [...new Set(packages)].sort().flatMap((folder) =>
  readdirSync(join(extension, folder))
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${basename(folder)}\n\n${readFileSync(join(extension, folder, name), 'utf8')}`),
);
writeFileSync(join(extension, 'dist/third-party-licences.txt'), notices.join('\n\n'));
