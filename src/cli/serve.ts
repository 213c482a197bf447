import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { SITE_HEADERS } from "./headers.ts";

const LOOPBACK = "127.0.0.1";

/** Serves a folder on the loopback address, cross-origin isolated. Port 0 takes any free one. */
export async function serve(
  folder: string,
  port: number,
): Promise<{ server: Server; url: string }> {
  // `dev` looks files up on each request, so that a rebuild does not need a restart.
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(SITE_HEADERS)) response.setHeader(name, value);
    // The library trusts the range and the path, and a bad one would end the process.
    const [, from, to] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "") ?? [];
    if (!from || (to && Number(to) < Number(from))) delete request.headers.range;
    try {
      files(request, response);
    } catch {
      if (!response.headersSent) response.writeHead(400);
      response.end();
    }
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return { server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}
