import { element } from "../../report/drawing/dom.js";
import { embeddedData } from "../../report/page/embedded.js";
import type { Outline } from "../outline.js";
import { scenarioControls } from "./dials.js";
import { downloadButtons } from "./downloads.js";
import { Figure } from "./figure.js";
import { followAddress } from "./fragment.js";
import { mapControls } from "./map-controls.js";
import { Presenter } from "./presenter.js";
import { Solver } from "./solver.js";
import { openingState, Store } from "./state.js";
import { Status } from "./status.js";
import { connectTheme } from "./theme.js";
import { byId } from "./widgets.js";

const outline: Outline = embeddedData(byId("outline"));
const store: Store = new Store(openingState(outline));
const status: Status = new Status(byId("status"), outline);
connectTheme(byId("theme"));
followAddress(outline, store, (faults) => status.showLinkFaults(faults));
store.follow(({ pinned, compare }) => document.body.classList.toggle("beside", !!pinned && compare === "beside"));
byId("scenario").append(...scenarioControls(outline, store));
byId("maps").append(...mapControls(outline, store));
const figure: Figure = new Figure(byId("maps"), outline, store);
const hint = `Point at the map for values. Click it, or use the arrow keys on it, for ${outline.clock.isSteady ? "the value" : "the history"} of a point.`;
byId("maps").append(element("p", "note", hint));

async function start(): Promise<void> {
  const solver = new Solver(embeddedData(byId("solver")));
  // The surrogate stands after this script, and is there only once the whole file has been read.
  await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  const cargo = document.querySelector("#cargo > script")?.textContent;
  if (!cargo || !document.getElementById("licences")) throw new Error("The file is cut short. Ask for it again.");
  await solver.open(cargo);
  new Presenter(outline, store, solver, figure, status);
  byId("downloads").append(element("div", "buttons", ...downloadButtons(outline, store, solver, figure.node)));
}

start().catch((error) => {
  status.showFailure(error);
  document.documentElement.dataset.state = "failed";
});
