import { embedded } from "./embedded.ts";
import type { Answer, Bytes, Calls, Job } from "./protocol.ts";

/** The bundle of worker.ts, which assemble.js fills in. */
declare const WORKER_SOURCE: string;

const TIMEOUT_SECONDS = 60;

const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
let compiled: Promise<WebAssembly.Module> | undefined;
/** A worker whose last call went well. The module keeps nothing between calls, so any worker will do. */
let idle: Worker | undefined;

/** Fails in a browser that is too old, or that has WebAssembly turned off. */
export function prepare(): Promise<WebAssembly.Module> {
  compiled ??= embedded("module").then((bytes) => WebAssembly.compile(bytes));
  return compiled;
}

/** One call into rfaudit. If it fails, hangs or is aborted, its worker is ended and nothing else is lost. */
export async function call<Name extends keyof Calls>(
  name: Name,
  request: Calls[Name]["request"],
  contents: Blob[] = [],
  signal?: AbortSignal,
): Promise<{ reply: Calls[Name]["reply"]; parts: Bytes[] }> {
  const job: Job = { module: await prepare(), request: { [name]: request }, contents };
  signal?.throwIfAborted();
  const worker = idle ?? new Worker(workerAddress);
  idle = undefined;
  try {
    const [reply, ...parts] = await ask(worker, job, signal);
    keep(worker);
    return { reply: JSON.parse(new TextDecoder().decode(reply)) as Calls[Name]["reply"], parts };
  } catch (error) {
    worker.terminate();
    throw error;
  }
}

function keep(worker: Worker): void {
  idle?.terminate();
  idle = worker;
}

function ask(worker: Worker, job: Job, signal?: AbortSignal): Promise<Bytes[]> {
  const settled = new AbortController();
  const untilSettled = { signal: settled.signal };
  return new Promise<Bytes[]>((resolve, reject) => {
    const fail = (reason: string): void => reject(new Error(reason));
    const timer = setTimeout(fail, TIMEOUT_SECONDS * 1000, `it took more than ${TIMEOUT_SECONDS} seconds`);
    const hear = ({ data }: MessageEvent<Answer>): void => ("parts" in data ? resolve(data.parts) : fail(data.failure));
    settled.signal.addEventListener("abort", () => clearTimeout(timer));
    signal?.addEventListener("abort", () => reject(signal.reason), untilSettled);
    worker.addEventListener("message", hear, untilSettled);
    worker.addEventListener("error", (event) => fail(event.message || "the browser ended the work"), untilSettled);
    worker.postMessage(job);
  }).finally(() => settled.abort());
}
