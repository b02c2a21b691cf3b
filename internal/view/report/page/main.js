// Starts the page, and redraws it after each change.

import { loadIndex } from "./data.js";
import { byId } from "./dom.js";
import { InfoSetView } from "./infosets.js";
import { PokerView } from "./poker.js";
import { Sweep } from "./sweep.js";

/** @param {unknown} error */
function showFailure(error) {
  byId("failure").hidden = false;
  byId("failure").textContent = `This page could not be shown: its file may be cut short, or the browser may be from before 2024. (${error})`;
  byId("main").setAttribute("aria-busy", "false");
}

async function start() {
  const index = await loadIndex();
  let latest = 0;
  let bookmarking = 0;
  const changed = () => void redraw().catch(showFailure);
  const sweep = new Sweep(index, changed);
  const view = index.spot ? new PokerView(index.spot, sweep, changed) : new InfoSetView(sweep, changed);

  async function redraw() {
    const turn = ++latest;
    byId("main").setAttribute("aria-busy", "true");
    const show = await view.prepare(sweep.current);
    if (turn !== latest) return; // the user has moved on
    show();
    sweep.show();
    byId("main").setAttribute("aria-busy", "false");
    // Browsers refuse changes of address as frequent as a slider's.
    clearTimeout(bookmarking);
    if (turn > 1) bookmarking = setTimeout(bookmark, 200);
  }

  function bookmark() {
    history.replaceState(null, "", "#" + new URLSearchParams({ [sweep.noun]: String(sweep.positions[sweep.current]), at: view.place }));
  }

  function followAddress() {
    const address = new URLSearchParams(location.hash.slice(1));
    const position = Number(address.get(sweep.noun));
    if (position > 0) sweep.stop = sweep.nearestStop(position);
    view.place = address.get("at") ?? "";
    changed();
  }

  window.addEventListener("hashchange", followAddress);
  followAddress();
}

start().catch(showFailure);
