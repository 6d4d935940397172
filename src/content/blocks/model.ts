import type { AnyNode } from 'domhandler';
import type { View } from '../view.js';

export type Style = 'emphasis' | 'strong' | 'strike' | 'sub' | 'sup';
export type Link = { kind: 'link'; url: string; title: string | undefined };
export type Mark = { kind: Style } | Link;

/**
 * A flat run in which marks open and close in balance, and never begin or end with white space.
 * The text of a formula is its TeX, and that of a reference its note's label.
 */
export type Inline =
  | { type: 'text'; text: string }
  | { type: 'code' | 'math' | 'noteReference' | 'break'; text: string }
  | { type: 'open' | 'close'; mark: Mark }
  | { type: 'image'; url: string; alt: string; title: string | undefined };

export type ListItem = { blocks: Block[]; checked: boolean | undefined };

/** `start` is undefined in a bulleted list. */
export type List = { type: 'list'; start: number | undefined; isLoose: boolean; items: ListItem[] };

export type Cell = { blocks: Block[]; length: number; isHeader: boolean; align: string | undefined };

/** All rows are equally wide, and a spanning cell stands in every place that it covers. */
export type Grid = (Cell | undefined)[][];

export type TableBlock = { type: 'table'; caption: Block[]; head: Grid; body: Grid };

/** What a page says, free of how its HTML said it. Markdown, text, tables and images are written from this. */
export type Block =
  | { type: 'paragraph'; inlines: Inline[] }
  | { type: 'heading'; level: number; inlines: Inline[] }
  | { type: 'code'; text: string; language: string | undefined }
  | { type: 'math'; tex: string }
  | { type: 'quote'; blocks: Block[] }
  | { type: 'note'; label: string; blocks: Block[] }
  | { type: 'rule' }
  | List
  | TableBlock;

/** What the readers of lists and tables need from the reader of the page. */
export type Reader = {
  readonly view: View;
  /** How many characters have been read so far. */
  readonly length: number;
  blocksOf(nodes: readonly AnyNode[]): Block[];
};
