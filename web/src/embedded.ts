// What assemble.js puts into the page: gzip, in base64.

import { find } from "./dom.ts";

export function embedded(id: "module" | "sample-old" | "sample-new"): Promise<ArrayBuffer> {
  const text = atob(find(`script#${id}`, HTMLScriptElement).text);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
