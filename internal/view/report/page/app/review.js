// A played hand: its decisions, and stepping from one to the next.

import { playerNames } from "../cards.js";
import { button, byId, heading, html, refill, tableOf } from "../dom.js";
import { chips, fixed } from "../format.js";
import { plainNames } from "../tree.js";

/** @import {Play, Review, Study} from "./api.js" */

/** @type {(play: Play, action: string) => string} */
function playName({ choices }, action) {
  const verb = choices[0].action === "f" ? "Raise to" : "Bet";
  return plainNames.get(action) ?? `${verb} ${chips(Number(action.slice(1)))}`;
}

/** @param {Play} play */
const playRemarks = (play) => [
  play.outside_range && "the cards are outside the range",
  play.off_path && "these cards seldom get here",
  play.rare && "a rare line",
].filter(Boolean).join("; ");

export class ReviewPanel {
  /** @type {Review?} */
  review = null;
  /** The decision on the screen, or -1. */
  current = -1;

  /** @param {(review: Review, play: Play) => void} visit */
  constructor(visit) {
    this.visit = visit;
    byId("previous-play").addEventListener("click", () => this.go(this.current - 1));
    byId("next-play").addEventListener("click", () => this.go(this.current + 1));
  }

  /** @param {number} number */
  go(number) {
    const play = this.review?.decisions[number];
    if (this.review && play) this.visit(this.review, play);
  }

  /** @param {Study} study @param {string} line on the screen */
  show({ id, review }, line) {
    this.review = review;
    byId("reviewed").hidden = !review;
    if (!review) return;
    const { decisions, studies, roles, ranges } = review;
    this.current = decisions.findIndex((play) => studies[streetOfPlay(play)] === id && play.line === line);
    const total = decisions.reduce((sum, { loss }) => sum + (loss ?? 0), 0);
    byId("reviewed-title").textContent = `${fixed(total, 2)} big blinds lost, with a big blind of ${chips(review.big_blind)}`;
    byId("previous-play").setAttribute("aria-disabled", String(this.current <= 0));
    byId("next-play").setAttribute("aria-disabled", String(this.current === decisions.length - 1));
    refill(byId("plays"), [tableOf(
      ["Decision", "Played", "Best", "Loss, bb", ""].map((name) => heading(name)),
      decisions.map((play, number) => html(
        "tr", { "aria-current": number === this.current ? "step" : undefined },
        html("th", { scope: "row" }, button({ class: "link", "data-focus": `play ${number}` },
          () => this.go(number), `${play.cards} on the ${play.street}`)),
        html("td", {}, playName(play, play.action)), html("td", {}, playName(play, play.best)),
        html("td", {}, fixed(play.loss ?? NaN, 2)), html("td", { class: "text hint" }, playRemarks(play)),
      )),
    )]);
    byId("assumed-roles").textContent = `Ranges assumed: OOP ${roles[0]}, and IP ${roles[1]}`;
    refill(byId("assumed"), ranges.map((range, player) => html("p", {}, `${playerNames[player]}: ${range}`)));
  }
}

/** Returns 0 for the flop. @param {Play} play */
export const streetOfPlay = ({ street }) => ["flop", "turn", "river"].indexOf(street);
