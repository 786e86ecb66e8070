// What the server offers beyond the Language Server Protocol.

import type { Position, Range } from 'vscode-languageclient';

import type { Level } from './diagram/messages';

export const STATUS_NOTIFICATION = 'express-lsp/status';

export interface Status {
  state: 'loading' | 'ready' | 'error';
  files: number;
  message?: string | null;
}

interface SchemaAt {
  uri: string;
  position?: Position;
}

export interface Diagram {
  schema: string;
  svg: string;
  links: { id: string; uri: string; range: Range }[];
  warnings: string[];
}

export interface Commands {
  'express-lsp.longForm': {
    argument: SchemaAt;
    result: { name: string; text: string; warnings: string[] };
  };
  'express-lsp.diagram': {
    argument: SchemaAt & { level: Level; around?: string };
    result: Diagram;
  };
}
