import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { wholeOption } from "../options.ts";
import { serve } from "../serve.ts";

const USUAL_PORT = 4173;

export const serveCommand = new Command("serve")
  .description("serve the app on 127.0.0.1 and print its URL (the default command)")
  .option(
    "--port <N>",
    `the port (default: ${USUAL_PORT}, or any if it is taken)`,
    wholeOption(0, 65535),
  )
  .action(async ({ port }: { port?: number }) => {
    const folder = fileURLToPath(new URL("../app", import.meta.url));
    const { url } = await serve(folder, port ?? USUAL_PORT).catch(
      (error: NodeJS.ErrnoException) => {
        if (error.code !== "EADDRINUSE") throw error;
        if (port === undefined) return serve(folder, 0);
        throw new Error(`Port ${port} is in use. Choose another with --port.`);
      },
    );
    console.log(url);
  });
