import type { Model } from "../engine/model.js";
import { horizon } from "./horizon/index.js";
import { ising } from "./ising/index.js";
import { life } from "./life/index.js";

/** The models that the command line knows by name. */
export const builtInModels: readonly Model[] = [horizon, ising, life];
