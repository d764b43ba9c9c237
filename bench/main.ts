// Times the built product beside its peers, in one run. See docs/performance.md.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Command, Option } from "commander";
import { benchAdaptive, benchIndicators } from "./adaptive.js";
import { benchCalibration } from "./calibration.js";
import { benchExplorer } from "./explorer.js";
import { benchAgainstModflow } from "./modflow.js";
import { benchNeural } from "./neural.js";
import { benchAgainstNumpy } from "./numpy.js";
import { benchPod } from "./pod.js";
import { benchProcesses } from "./processes.js";
import { benchCoast, benchHenryScenarios, benchRefinement } from "./ranges.js";
import { benchRepetition } from "./repetition.js";
import { benchScale } from "./scale.js";
import { type Context, Scoreboard } from "./scoreboard.js";
import { benchStartup } from "./startup.js";
import { benchStreaming } from "./streaming.js";
import { benchEnsemble, benchOptimization, benchThreads } from "./studies.js";
import { benchPumpingTest } from "./wells.js";

const SUITES: Record<string, (context: Context) => void | Promise<void>> = {
  henry: (context) => benchAgainstNumpy("henry", context),
  elder: (context) => benchAgainstNumpy("elder", context),
  wells: benchPumpingTest,
  modflow: benchAgainstModflow,
  scenarios: benchHenryScenarios,
  coast: benchCoast,
  refinement: benchRefinement,
  streaming: benchStreaming,
  neural: benchNeural,
  indicators: benchIndicators,
  adaptive: benchAdaptive,
  calibration: benchCalibration,
  optimization: benchOptimization,
  ensemble: benchEnsemble,
  threads: benchThreads,
  explorer: benchExplorer,
  processes: benchProcesses,
  pod: benchPod,
  startup: benchStartup,
  scale: benchScale,
  repetition: benchRepetition,
};

const command: Command = new Command("npm run bench --")
  .argument("[baseline]", "the folder with numpy_baseline.py and modflow6/", "../shared/baseline")
  .addOption(new Option("--only <suites...>", "run only these").choices(Object.keys(SUITES)))
  .option("--repeats <N>", "fresh processes per figure of ours, of which the median counts", "3")
  .option("--keep <folder>", "keep surrogates and reports there; an interrupted training then resumes")
  .parse();
const {
  only = Object.keys(SUITES),
  repeats,
  keep,
} = command.opts<{ only?: string[]; repeats: string; keep?: string }>();

const context: Context = {
  board: new Scoreboard(),
  baseline: command.processedArgs[0],
  scratch: keep ?? mkdtempSync(join(tmpdir(), "halocline-bench-")),
  repeats: Math.max(1, Number.parseInt(repeats, 10) || 1),
};
mkdirSync(context.scratch, { recursive: true });
console.log(`${cpus()[0]?.model}, Node ${process.versions.node}, one thread each`);
try {
  for (const suite of only) await SUITES[suite](context);
} finally {
  if (keep === undefined) rmSync(context.scratch, { recursive: true, force: true });
}
process.exitCode = context.board.missed === 0 ? 0 : 1;
