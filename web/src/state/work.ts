// The format in which a reader's work is stored and shared. tests/frozen has a sample of each version.

import type { Block } from "../core/protocol";

const version = 1;

export type Work = {
  /** The records of the session's journal, as Go wrote them. */
  journal: string[];
  history: string[];
  log: Block[];
  program: string;
  /** What the program reads in the Memory tab. */
  input: string;
  grammar: string;
  method: string;
  sentence: string;
  /** The tab that a link opens. */
  tab: string;
};

export const firstProgram = `{ Each call of fact has its own
  frame. See the Memory tab. }
var answer;

function fact(n: integer): integer;
begin
  if n <= 1 then
    fact := 1
  else
    fact := n * fact(n - 1)
end;

begin
  answer := fact(4);
  ! answer
end.
`;

export const firstGrammar = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | n\n";

export function newWork(): Work {
  const lab = { grammar: firstGrammar, method: "SLR(1)", sentence: "n + n * n" };
  return { journal: [], history: [], log: [], program: firstProgram, input: "", ...lab, tab: "" };
}

export function encode(work: Partial<Work>): string {
  return JSON.stringify({ version, ...work });
}

const isText = (value: unknown) => typeof value === "string";
const isList = (value: unknown, isItem: (item: unknown) => boolean) => Array.isArray(value) && value.every(isItem);
const fields = (value: unknown): Record<string, unknown> => (typeof value === "object" && value ? { ...value } : {});
const isBlock = (value: unknown) =>
  isText(fields(value).kind) && isList(fields(value).spans, (span) => isText(fields(span).text));

export const damaged = "is damaged";
export const later = "comes from a later version of pl0i";

/** Gives the work, or else what is wrong with it. A field that is left out has its first value. */
export function decode(text: string): Work | typeof damaged | typeof later {
  let found: Record<string, unknown>;
  try {
    found = fields(JSON.parse(text));
  } catch {
    return damaged;
  }
  if (found.version !== version) return Number(found.version) > version ? later : damaged;
  const work = newWork();
  for (const [name, first] of Object.entries(work)) {
    const value = found[name] ?? first;
    if (!(isText(first) ? isText(value) : isList(value, name === "log" ? isBlock : isText))) return damaged;
    Object.assign(work, { [name]: value });
  }
  return work;
}
