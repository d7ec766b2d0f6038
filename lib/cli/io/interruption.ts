/** From now on, Ctrl-C and its kin abort the signal rather than end the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const others: Deno.Signal[] = Deno.build.os === "windows" ? [] : ["SIGTERM", "SIGHUP", "SIGQUIT"];
  for (const signal of ["SIGINT", ...others] as const) {
    Deno.addSignalListener(signal, () => controller.abort());
  }
  return controller.signal;
}
