// `cargo xtask check-playground` runs these. They share one browser, so they are one program.

import "./logic";
import "./proofs";
import "./keeping";
import "./access";
import "./agreement";
