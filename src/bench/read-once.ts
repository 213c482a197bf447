// Reads the file that it is given, and prints the time and the rise in peak memory as JSON.

import { readFileSync } from "node:fs";
import { readModel } from "../formats/read.ts";

const bytes = readFileSync(process.argv[2]);
const [before, start] = [process.memoryUsage.rss(), performance.now()];
readModel(bytes);
const seconds = (performance.now() - start) / 1000;
const megabytes = (1024 * process.resourceUsage().maxRSS - before) / 2 ** 20;
console.log(JSON.stringify({ seconds, megabytes }));
