// A solution with a lock, beside the one that it started from.

import { Analysis } from "../analysis.js";
import { playerNames } from "../cards.js";
import { byId, html, refill } from "../dom.js";
import { evScale, evText } from "../evscale.js";
import { percent } from "../format.js";
import { Grid } from "../grid.js";
import { coloursOf } from "../hands.js";
import { Lines } from "../line.js";
import { bar, legend } from "../palette.js";
import { choicesAt } from "../tree.js";

/** @import {Library} from "../data.js" */
/** @import {PokerView, Scene} from "../poker.js" */

export class Comparison {
  /** @type {{lines: Lines, solution: number}?} */
  earlier = null;
  grids = ["before-grid", "after-grid"].map((id) => new Grid(byId(id), () => {}));

  /** @param {Library?} library @param {number} solution */
  open(library, solution) {
    this.earlier = library && { lines: new Lines(library, (_, own) => own), solution };
  }

  /** @param {PokerView} view */
  async show({ scene, steps }) {
    const { earlier } = this;
    const path = steps[steps.length - 1].path;
    const step = (await earlier?.lines.follow(earlier.solution, path))?.at(-1);
    byId("compare").hidden = !step || step.path.length < path.length;
    if (!earlier || !step || !scene || byId("compare").hidden) return;
    const analysis = new Analysis(step, scene.analysis.player);
    const before = {
      ...scene, analysis, hands: analysis.hands,
      choices: scene.choices.length > 0 ? choicesAt(earlier.lines, step) : [],
    };
    this.side(0, before);
    this.side(1, { ...scene, hands: scene.analysis.hands });
  }

  /** @param {number} side @param {Scene} scene */
  side(side, scene) {
    const { analysis, choices, sunk } = scene;
    const { mix, ev } = analysis.totals();
    refill(byId(side === 0 ? "before" : "after"), [
      html("p", {}, html("b", {}, side === 0 ? "Before" : "After"), `: ${playerNames[analysis.player]}'s EV is `,
        html("b", {}, evText(ev + sunk, analysis.spot.worth)), ` ${evScale.unit}`),
      choices.length > 0 && bar(mix, coloursOf(scene)),
      legend(choices.map(({ name }, a) => `${name}: ${percent(mix[a])}`), coloursOf(scene)),
    ]);
    this.grids[side].show(scene, { shading: "strategy", scaled: true });
  }
}
