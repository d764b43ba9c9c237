// The entry point of a thread that runs members on the surrogate that it is given.
import { workerData } from "piscina";
import { decodeRom } from "../rom-file.js";
import { reducedRunner } from "./reduced-members.js";

const work: ReturnType<typeof reducedRunner> = reducedRunner(decodeRom("surrogate", workerData));
export default work;
