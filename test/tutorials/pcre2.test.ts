import { tutorial } from "./tutorial.js";

tutorial("PCRE2 gives named groups", {
  debian: ["libpcre2-dev"],
  bindings: {
    pcre2: { headers: "pcre2.h", defines: ["PCRE2_CODE_UNIT_WIDTH=8"] },
  },
  library: "libpcre2",
  program: `
    import { Code8, getErrorMessage, NativeError, nullptr } from "./pcre2/index.js";

    const bytes = (text: string) => new TextEncoder().encode(text);
    const text = (data: Uint8Array) => new TextDecoder().decode(data);

    const [code, offset] = [new Int32Array(1), new BigUint64Array(1)];
    try {
      Code8.compile(bytes("(?<year"), 0, code, offset, nullptr);
    } catch (error) {
      if (!(error instanceof NativeError)) throw error;
      const message = new Uint8Array(120);
      console.log(text(message.subarray(0, getErrorMessage(code[0]!, message))), "at", Number(offset[0]));
    }
    {
      using date = Code8.compile(bytes("(?<year>[0-9]{4})-(?<month>[0-9]{2})"), 0, nullptr).result;
      await collect();
      using found = date.matchDataCreateFromPattern(nullptr);
      console.log(date.match(bytes("Landed in 1969-07, it says."), 0, 0, found, nullptr));
      await collect();
      for (const name of ["year", "month"]) {
        console.log(name, date.substringNumberFromName(bytes(name)), text(found.substringGetByname(bytes(name)).data3));
        await collect();
      }
    }`,
  prints: "syntax error in subpattern name (missing terminator?) at 7\n3\nyear 1 1969\nmonth 2 07\n",
});
