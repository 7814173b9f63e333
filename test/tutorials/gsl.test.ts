import { tutorial } from "./tutorial.js";

tutorial("GSL integrates, and an integral that fails throws", {
  debian: ["libgsl-dev"],
  bindings: { gsl: { headers: ["gsl/gsl_errno.h", "gsl/gsl_integration.h"] } },
  library: "libgsl",
  program: `
    import * as gsl from "./gsl/index.js";

    gsl.setErrorHandlerOff();
    using space = new gsl.IntegrationWorkspace(1000);
    const integrate = (f: (x: number) => number, limit: number) =>
      gsl.integrationQags({ function: f }, 0, 1, 0, 1e-7, limit, space).result;
    await collect();
    console.log(integrate((x) => Math.log(x) / Math.sqrt(x), 1000).toFixed(6));
    await collect();
    try {
      console.log(integrate((x) => 1 / x, 50));
    } catch (error) {
      if (error instanceof gsl.NativeError) console.log(error.message);
    }`,
  prints: "-4.000000\ngsl_integration_qags failed: exceeded max number of iterations (code 11)\n",
});
