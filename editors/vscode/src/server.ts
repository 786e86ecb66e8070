import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';

import { completionByLanguage } from './completion';
import { findExecutable } from './executable';
import { Formatting } from './formatting';
import { DOCUMENTS } from './languages';
import { middleware } from './middleware';
import { Pauses } from './pauses';
import { type Commands, type Status, STATUS_NOTIFICATION } from './protocol';
import { SECTION, serverSettings } from './settings';

const wantsStatus: lsp.StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { statusNotification: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The server process: at most one at a time, however starts and stops overlap. */
export class Server implements vscode.Disposable {
  private readonly statusChanged = new vscode.EventEmitter<Status>();
  readonly onStatus = this.statusChanged.event;

  private readonly formatting = new Formatting();
  private readonly pauses = new Pauses();
  private client: lsp.LanguageClient | undefined;
  private lastChange: Promise<void> | undefined;

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Starts the server the first time only, so that a failure is reported once. */
  start(): Promise<void> {
    return this.lastChange ?? this.restart();
  }

  restart(): Promise<void> {
    this.lastChange = this.stop().then(() => this.launch());
    return this.lastChange;
  }

  async stop(): Promise<void> {
    await this.lastChange;
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(messageOf(error));
    });
  }

  dispose(): void {
    this.formatting.dispose();
    this.pauses.dispose();
  }

  async reconfigure(change: vscode.ConfigurationChangeEvent): Promise<void> {
    if (!this.lastChange || !change.affectsConfiguration(SECTION)) return;
    if (change.affectsConfiguration(`${SECTION}.server.path`)) {
      await this.restart();
      return;
    }
    await this.lastChange;
    await this.client?.sendNotification(lsp.DidChangeConfigurationNotification.type, {
      settings: { [SECTION]: serverSettings() },
    });
  }

  async execute<Name extends keyof Commands>(
    command: Name,
    argument: Commands[Name]['argument'],
    cancel?: vscode.CancellationToken,
  ): Promise<Commands[Name]['result']> {
    await this.start();
    if (!this.client?.isRunning()) {
      throw new Error('The server is not running. Run "EXPRESS: Restart Server".');
    }
    const request = { command, arguments: [argument] };
    const result: unknown = await this.client.sendRequest(
      lsp.ExecuteCommandRequest.type,
      request,
      cancel,
    );
    return result as Commands[Name]['result'];
  }

  private async launch(): Promise<void> {
    try {
      this.client = this.createClient(findExecutable(this.extensionPath));
      await this.client.start();
    } catch (error) {
      this.client = undefined;
      void this.reportFailure(messageOf(error));
    }
  }

  private createClient(command: string): lsp.LanguageClient {
    this.log.info(`Starting ${command}`);
    const client = new lsp.LanguageClient(
      SECTION,
      'EXPRESS',
      { command, args: ['serve', '--stdio'] },
      {
        documentSelector: DOCUMENTS,
        initializationOptions: serverSettings,
        middleware: middleware(this.formatting, this.pauses),
        outputChannel: this.log,
        revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      },
    );
    client.registerFeature(wantsStatus);
    client.registerFeature(completionByLanguage(client));
    client.onNotification(STATUS_NOTIFICATION, (status: Status) => {
      this.statusChanged.fire(status);
    });
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client) return;
      if (newState === lsp.State.Starting) {
        this.statusChanged.fire({ state: 'loading', files: 0 });
      } else if (newState === lsp.State.Stopped) {
        this.statusChanged.fire({ state: 'error', files: 0, message: 'The server has stopped.' });
      }
    });
    return client;
  }

  private async reportFailure(message: string): Promise<void> {
    this.log.error(message);
    this.statusChanged.fire({ state: 'error', files: 0, message });
    const choice = await vscode.window.showErrorMessage(message, 'Open Settings', 'Show Log');
    if (choice === 'Show Log') this.log.show(true);
    if (choice === 'Open Settings') {
      await vscode.commands.executeCommand('workbench.action.openSettings', `${SECTION}.server.path`);
    }
  }
}
