/** Walks back and forth through the lines that were entered, as Up and Down do. */
export class Recall {
  private lines: string[] = [];
  private index = 0;

  /** Begins a walk at draft, through the earlier lines that start with it. */
  private begin(earlier: string[], draft: string) {
    const start = draft.trim();
    this.lines = [...earlier.filter((line) => line.trimStart().startsWith(start) && line !== draft), draft];
    this.index = this.lines.length - 1;
  }

  /** Gives the line to show in place of the present one. */
  move(by: -1 | 1, earlier: string[], present: string): string {
    if (!this.isAt(present)) this.begin(earlier, present);
    this.index = Math.min(Math.max(this.index + by, 0), this.lines.length - 1);
    return this.lines[this.index] ?? present;
  }

  isAt(line: string): boolean {
    return this.lines[this.index] === line;
  }

  end() {
    this.lines = [];
  }
}
