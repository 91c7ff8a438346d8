// The JSON that internal/page takes and gives. The Go types say what each field means.

export type Span = { text: string; role?: string };
export type Extent = { from: number; to: number };
export type Block = { kind: "entry" | "output" | "tail" | "error" | "warning"; spans: Span[]; omitted?: number };
export type NamedText = { name: string; text: string };

export type Prompt = {
  prompt: string;
  more: string;
  first: boolean;
  offer: string;
  remark: string;
  refused: string;
  indent: number;
};
export type Need = { what: "file" | "name" | "edit"; text: string };

export type Element = { index?: string; value: string; changed?: boolean; elements?: Element[]; more?: number };
export type Variable = Element & { name: string; kind: string; type: string; was?: string };
export type Variables = { rows: Variable[]; more: number };

export type StackRow = { read: string; action: string; values?: string[]; operators?: string[]; at?: Extent };
export type Stacks = { source: Span[]; steps: StackRow[]; costly?: boolean };

export type Part = { cells: string[]; role?: string; depth?: number; at?: Extent };
export type Picture = {
  kind: "table" | "lines" | "words" | "tree" | "error";
  header?: string[];
  right?: number[];
  parts?: Part[];
  spans?: Span[];
  cut?: boolean;
};
export type Stages = { source: Span[]; views: Record<string, Picture[]>; error?: Span[] };

export type Problem = Extent & { warning?: boolean; message: string; hint?: string; fix?: (Extent & { insert: string })[] };
export type Section = { pictures: Picture[]; dot?: string; negative?: boolean };
export type Solution = { problems: Problem[]; rules: Picture[]; sections: Section[] };

export type Arrow = { path?: string; to: number; heap?: boolean; freed?: boolean };
export type Cell = {
  address: number;
  size: number;
  role: "static" | "dynamic" | "return" | "variable" | "reference" | "operand";
  holds: string;
  value: string;
  meaning?: string;
  arrows?: Arrow[];
};
export type Frame = { name: string; depth: number; base: number; cells: Cell[] };
export type HeapBlock = {
  address: number;
  size: number;
  hole?: boolean;
  garbage?: boolean;
  type?: string;
  value?: string;
  fields?: { name: string; value: string }[];
  arrows?: Arrow[];
};
export type Recording = { source: Span[]; first: number; last: number; cut?: boolean; heap?: boolean; error?: Span[] };
export type Moment = {
  step: number;
  ended?: boolean;
  error?: string;
  at?: Extent;
  instruction?: string;
  p: number;
  b: number;
  t: number;
  changes?: string[];
  frames: Frame[];
  moreFrames?: number;
  blocks?: HeapBlock[];
  moreBlocks?: number;
  events?: { time: number; call: string }[];
  output: string;
};

export type Lesson = { name: string; title: string; opening: string; steps: number };

export type Messages = {
  start: { journal: string[]; history: string[]; width: number; greet: boolean; aloud: boolean };
  type: { text: string; key?: "end"; width: number };
  stop: { text: string; width: number };
  run: { text: string; file?: string; width: number };
  /** Content is in base 64. */
  reply: { content: string } | { refusal: string };
};

type Nothing = Record<string, never>;

/** What each query takes, and what it gives. */
export type Queries = {
  dress: [{ text: string }, { spans: Span[]; indent: number }];
  complete: [{ text: string }, { start: number; candidates?: string[]; help?: string[] }];
  entryStages: [Nothing, Stages];
  script: [Nothing, string];
  shareable: [string[], string[]];
  decode: [{ name: string; content: string }, { text: string; error?: string }];
  colour: [NamedText, Span[]];
  check: [NamedText, Problem[]];
  programStages: [NamedText, Stages];
  record: [NamedText & { input: string; instructions: boolean }, Recording];
  seek: [number, Moment | null];
  grammar: [NamedText & { commands: string[][] }, Solution];
  lessons: [Nothing, Lesson[]];
};

export type Events = {
  print: Block;
  prompt: Prompt;
  busy: null;
  clear: null;
  remember: string;
  keep: string;
  restored: { from: number; to: number };
  noted: null;
  variables: Variables;
  stacks: Stacks;
  need: Need;
  download: NamedText;
  answer: { id: number; value?: unknown };
  /** The worker has died. This one does not come from Go. */
  failure: string;
};
