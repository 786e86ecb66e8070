import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import * as path from 'node:path';

export type Settings = Record<string, unknown>;

/** None of these changes what a key does. */
const QUIET: Settings = {
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'security.workspace.trust.startupPrompt': 'never',
  'workbench.colorTheme': 'Light Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
};

export function onPath(name: string): string {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const found = folders.map((folder) => path.join(folder, name)).find(existsSync);
  if (!found) throw new Error(`${name} is not on PATH`);
  return found;
}

// The launcher in conda-forge's package joins its arguments into one, so go around it.
function command(): [string, ...string[]] {
  const launcher = onPath('code-server');
  const entry = path.join(launcher, '../../share/code-server/out/node/entry.js');
  return existsSync(entry) ? [path.join(launcher, '../node'), entry] : [launcher];
}

/** A code-server with the packaged extension, which keeps all its files in `home`. */
export class CodeServer {
  private constructor(
    private readonly child: ChildProcess,
    readonly url: string,
  ) {}

  static async start(home: string, settings: Settings, askTrust: boolean): Promise<CodeServer> {
    const vsix = process.env.EXPRESS_LSP_VSIX;
    if (!vsix) throw new Error('EXPRESS_LSP_VSIX is not set: run editors/test');
    mkdirSync(path.join(home, 'User'), { recursive: true });
    writeFileSync(path.join(home, 'User/settings.json'), JSON.stringify({ ...QUIET, ...settings }));

    const [program, ...common] = command();
    common.push('--user-data-dir', home, '--extensions-dir', path.join(home, 'extensions'));
    const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' };
    execFileSync(program, [...common, '--install-extension', vsix], { env });

    common.push('--bind-addr', '127.0.0.1:0', '--auth', 'none');
    common.push('--disable-telemetry', '--disable-update-check', '--disable-proxy');
    if (!askTrust) common.push('--disable-workspace-trust');
    const child = spawn(program, common, { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
    const url = await new Promise<string>((resolve, reject) => {
      let output = '';
      child.stdout.on('data', (chunk: Buffer) => {
        output += chunk.toString();
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(output)?.[1];
        if (address) resolve(address);
      });
      child.on('exit', () => {
        reject(new Error(`code-server stopped:\n${output}`));
      });
    });
    return new CodeServer(child, url);
  }

  /** Ends the whole process group, which holds the extension host and the language server. */
  async stop(): Promise<void> {
    if (this.child.pid === undefined || this.child.exitCode !== null) return;
    process.kill(-this.child.pid, 'SIGKILL');
    await once(this.child, 'exit');
  }
}
