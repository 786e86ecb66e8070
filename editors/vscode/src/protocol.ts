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
  links: Link[];
  warnings: string[];
  /** The name whose surroundings are drawn. */
  around?: string | null;
  /** The id of that name's link, or else of the declaration at the position. */
  focus?: string | null;
}

export interface Link {
  id: string;
  uri: string;
  range: Range;
}

/** A remark about a place in the short forms. A refusal has them in its `data`. */
export interface Note {
  uri: string;
  range: Range;
  message: string;
}

export interface LongForm {
  name: string;
  text: string;
  notes?: Note[];
  /** What checking the text finds. */
  errors?: { range: Range; message: string }[];
}

export interface ModuleDocument {
  title: string;
  /** The content of the page's body. */
  html: string;
  style: string;
  sources: Link[];
  /** The documents that it links to. */
  others: { address: string; uri: string; position: Position }[];
}

export interface Commands {
  'express-lsp.document': {
    argument: SchemaAt;
    result: ModuleDocument;
  };
  'express-lsp.longForm': {
    argument: SchemaAt;
    result: LongForm;
  };
  'express-lsp.diagram': {
    argument: SchemaAt & { level: Level; around?: string; aroundPosition?: boolean };
    result: Diagram;
  };
}
