// Asking for a simpler strategy, and saying what one costs.

import { byId, html, inputById, refill } from "../dom.js";
import { evScale, evText } from "../evscale.js";
import { fixed, roundedUp } from "../format.js";
import { sizeName } from "../tree.js";

/** @import {Simplification, Simplified} from "./api.js" */

/** @returns {Simplification} */
export const askedSimplification = () => ({
  player: inputById("simplify-player").value, step: inputById("simplify-step").value,
  oneSize: inputById("simplify-size").checked, isExact: inputById("simplify-exact").checked,
});

/** @type {(found: Simplified?, pot: number) => void} */
export function showSimplified(found, pot) {
  byId("simplified").hidden = !found;
  if (!found) return;
  const { player, step, size, sizes = [], cost, cost_upper: upper } = found;
  const changes = [
    size && `has one size, ${sizeName(size, []).toLowerCase()}`,
    step && `plays in steps of ${fixed(100 * step, 0)}%`,
  ].filter(Boolean).join(", and ");
  const tried = sizes.map((one) => `${sizeName(one.size, []).toLowerCase()} costs ${evText(one.cost, pot)}`);
  refill(byId("simplified"), [
    `${player.toUpperCase()} ${changes}. That costs `, html("b", {}, evText(cost, pot)),
    ` ${evScale.unit}, or ${fixed((100 * cost) / pot, 2)}% of the pot`,
    ...(upper === null
      ? [". It is an estimate, with no bound."]
      : [", and is proven to cost at most ", html("b", {}, roundedUp(upper / (evScale.bigBlind || 1))), "."]),
    tried.length > 1 && ` Alone, ${tried.join(", ")}.`,
  ]);
}
