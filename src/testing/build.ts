import { build } from "vite";

/** Threads cannot load TypeScript, so tests run the built worker and command. */
export async function setup(): Promise<void> {
  await build({ mode: "production", build: { ssr: true } });
}
