#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { program } from "commander";
import { serve } from "./serve.ts";

program
  .command("serve", { isDefault: true })
  .option("--port <N>", "port", Number, 4173)
  .action(async ({ port }: { port: number }) => {
    console.log((await serve(fileURLToPath(new URL("../app", import.meta.url)), port)).url);
  });
await program.parseAsync();
