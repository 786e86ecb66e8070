// What the extension and the preview page tell each other.

export type Level = 'schema' | 'entity';

export interface View {
  level: Level;
  /** The entity whose surroundings are drawn, or empty for the whole schema. */
  around: string;
}

/** What a preview shows. The page stores it, for when the window is opened again. */
export interface Subject {
  uri: string;
  /** A place in the schema, since a file may hold several. */
  position: { line: number; character: number };
  view: View;
}

export interface Drawing {
  svg: string;
  linked: string[];
  warnings: string[];
  /** Set for a new subject, with the box to begin at. Otherwise zoom and scroll stay. */
  opening?: { focus: string | undefined };
}

export type ToPage =
  | { kind: 'subject'; subject: Subject }
  | ({ kind: 'diagram' } & Drawing)
  | { kind: 'failure'; message: string };

export type FromPage =
  | { kind: 'loaded' }
  | { kind: 'view'; view: View }
  | { kind: 'reveal'; id: string }
  | { kind: 'save' };
