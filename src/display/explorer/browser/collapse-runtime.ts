// The runtime in the output of a collapse, whose data are large. Without the fits it is a third the size.
import { collapsePanel } from "./collapse-panel.js";
import { mountAll } from "./mount.js";

mountAll(collapsePanel);
