// What the page itself has to say, apart from the conversation.

import { signal } from "@preact/signals";

export type Action = { label: string; run: () => void };
export type Notice = { topic: string; text: string; grave?: boolean; actions?: Action[]; link?: string };

export const notices = signal<Notice[]>([]);

export function dismiss(topic: string) {
  if (notices.peek().some((notice) => notice.topic === topic)) notices.value = notices.peek().filter((n) => n.topic !== topic);
}

/** Shows a notice, in place of any other on its topic. */
export function notify(notice: Notice) {
  notices.value = [...notices.peek().filter((old) => old.topic !== notice.topic), notice];
}
