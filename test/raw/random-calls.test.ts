import "../platforms/suites/random-calls.js";
