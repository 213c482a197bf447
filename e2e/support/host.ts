import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};
const FOLDER = "/course/petri/";

/** The built site under a sub-path of a host that sets no headers. `rewrite` changes what it serves, and `assets` where. */
export async function plainHost() {
  const host = { rewrite: (_file, bytes) => bytes, assets: "assets/" };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://host");
    const file = (pathname.slice(FOLDER.length) || "index.html").replace(
      /^assets\/(\d\/)?/,
      (folder) => (folder === host.assets ? "assets/" : "gone/"),
    );
    const bytes =
      pathname.startsWith(FOLDER) && (await readFile(`dist/app/${file}`).catch(() => undefined));
    response.writeHead(bytes ? 200 : 404, {
      "Content-Type": TYPES[extname(file)] ?? "application/octet-stream",
    });
    response.end(bytes ? host.rewrite(file, bytes) : "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  host.url = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  host.stop = () => {
    server.closeAllConnections();
    server.close();
  };
  return host;
}
