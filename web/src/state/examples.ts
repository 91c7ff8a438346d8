// The files of examples/, by their paths. This module is fetched when one is first wanted.

const found = import.meta.glob<string>(["../../../examples/**/*", "!**/*.md"], { query: "?raw", import: "default", eager: true });

export const examples = new Map(Object.entries(found).map(([path, text]) => [path.replace("../../../", ""), text]));
