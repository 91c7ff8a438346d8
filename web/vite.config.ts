import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync, constants } from "node:zlib";
import { defineConfig, type Plugin, transformWithOxc } from "vite";

/** Packs the module that Go has built. Brotli makes it a fifth smaller than gzip does. */
function pack(): Plugin {
  return {
    name: "pack",
    apply: "build",
    buildStart() {
      const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
      writeFileSync("build/pl0i.wasm.br", brotliCompressSync(readFileSync("build/pl0i.wasm"), { params }));
    },
  };
}

/** Writes the service worker last, with the list of all that it must keep. */
function offline(): Plugin {
  return {
    name: "offline",
    apply: "build",
    async closeBundle() {
      const files = ["./", "icon.svg", "NOTICES.txt", ...readdirSync("dist/assets").map((name) => `assets/${name}`)];
      // The assets are named after their content, so their names stand for it.
      const version = createHash("sha256").update(files.join()).update(readFileSync("dist/index.html")).digest("hex");
      const source = "src/workers/offline.ts";
      const { code } = await transformWithOxc(readFileSync(source, "utf8"), source, {
        define: { FILES: JSON.stringify(files), VERSION: JSON.stringify(version.slice(0, 16)) },
      });
      writeFileSync("dist/offline.js", code.replace("export {};", ""));
    },
  };
}

export default defineConfig({
  base: "./",
  appType: "mpa",
  plugins: [pack(), offline()],
  build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 2000, reportCompressedSize: false },
  worker: { format: "es" },
  preview: { host: "127.0.0.1", port: 8000 },
});
