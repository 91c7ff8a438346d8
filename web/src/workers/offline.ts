// The service worker: it keeps every file of one build, for use with no network.

declare const self: ServiceWorkerGlobalScope;
// The build fills these in.
declare const FILES: string[];
declare const VERSION: string;

const family = `pl0i ${self.registration.scope} `; // one host may have several copies
const name = family + VERSION;
const patience = 3000; // milliseconds

self.addEventListener("install", (event) => {
  event.waitUntil(caches.open(name).then((cache) => cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })))));
});

self.addEventListener("activate", (event) => {
  const tidy = async () => {
    const old = (await caches.keys()).filter((key) => key.startsWith(family) && key !== name);
    await Promise.all(old.map((key) => caches.delete(key)));
    await self.clients.claim();
  };
  event.waitUntil(tidy());
});

/** The page itself comes from the host if that answers, so that a new release is seen at once. */
async function respond(request: Request): Promise<Response> {
  const cache = await caches.open(name);
  const kept = await cache.match(request.url.replace(/(index\.html)?([?#].*)?$/, ""), { ignoreVary: true });
  if (!kept || request.mode !== "navigate") return kept ?? fetch(request);
  const fresh = fetch(request).then((response) => (response.ok ? response : kept));
  const late = new Promise<Response>((resolve) => setTimeout(resolve, patience, kept));
  return Promise.race([fresh, late]).catch(() => kept);
}

self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET") event.respondWith(respond(event.request));
});

export {};
