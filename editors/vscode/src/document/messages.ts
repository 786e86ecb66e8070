// What the extension and the page of a document tell each other.

/** Whose document a preview shows. The page stores it, for when the window is opened again. */
export interface Subject {
  uri: string;
  /** A place in the schema, since a file may hold several. */
  position: { line: number; character: number };
}

export type ToPage =
  | { kind: 'document'; subject: Subject; title: string; html: string; style: string }
  | { kind: 'scroll'; id: string }
  | { kind: 'failure'; message: string };

export type FromPage =
  | { kind: 'loaded' }
  | { kind: 'follow'; address: string }
  /** The ids around a place in the page, innermost first. */
  | { kind: 'reveal'; ids: string[] };
