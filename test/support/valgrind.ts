import { run } from "./project.js";

/** Runs main.js, and gives every invalid access, and the leaks of memory that `library` allocated. */
export function valgrind(dir: string, library: string) {
  const flags = [
    "--leak-check=full",
    // A lost pointer lingers in the JavaScript heap, where valgrind finds it "still reachable".
    "--show-leak-kinds=all",
    // The library is unloaded by the time the leaks are listed.
    "--keep-debuginfo=yes",
    "--undef-value-errors=no",
    "--num-callers=8",
  ];
  const command = [...flags, process.execPath, "--expose-gc", "main.js"];
  const { stdout, stderr, status } = run("valgrind", command, { cwd: dir, timeout: 500_000 });
  const reports = stderr.split(/^==\d+== $/m);
  // koffi puts a call's seventh and later arguments on a stack of its own, which valgrind takes for dead between calls.
  const isKoffisStack = (report: string) =>
    /^.* at .*koffi\.node\)$/m.test(report) && !report.includes("block of size");
  // glibc's loader compares `$ORIGIN` a word at a time, past the end of its own string.
  const isLoaders = (report: string) => /at .* strncmp .*\n.* is_dst /.test(report);
  const isInvalid = (report: string) =>
    /Invalid |Mismatched /.test(report) && !isKoffisStack(report) && !isLoaders(report);
  // Thread-local variables are the dynamic loader's to free.
  const isLeak = (report: string) =>
    report.includes(" in loss record ") && report.includes(library) && !report.includes("__tls_get_addr");
  const faults = reports.filter((report) => isInvalid(report) || isLeak(report));
  if (status !== 0) faults.push(stderr.replace(/^==\d+==.*\n/gm, "") || `the program ended with ${status}`);
  return { stdout, faults };
}
