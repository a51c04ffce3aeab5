// Serves the built site until interrupted: [PORT=n] node scripts/serve.js [DIR]

import { dist } from "./paths.js";
import { serve } from "./server.js";

const folder = process.argv[2] ?? dist;
const { url } = await serve(folder, { port: Number(process.env.PORT || 8080) }).catch((error) => {
  if (error.code !== "EADDRINUSE" || process.env.PORT) throw error;
  return serve(folder);
});
console.log(`Spikegrid is at ${url} (Ctrl+C to stop)`);
