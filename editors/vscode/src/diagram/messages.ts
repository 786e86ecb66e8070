// What the extension and the preview page tell each other.

export type Level = 'schema' | 'entity';

export interface View {
  level: Level;
  /** The entity whose surroundings are drawn, or empty for the whole schema. */
  around: string;
}

export type ToPage =
  | { kind: 'view'; view: View }
  | { kind: 'diagram'; svg: string; linked: string[]; warnings: string[] }
  | { kind: 'failure'; message: string };

export type FromPage =
  | { kind: 'loaded' }
  | { kind: 'view'; view: View }
  | { kind: 'reveal'; id: string }
  | { kind: 'save' };
