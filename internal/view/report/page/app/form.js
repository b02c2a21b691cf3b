// The fields of a spot, which alone state its game. A field is named by its flag, and a
// size's also by its scope: "bets river.oop".

/** @import {Fields} from "./api.js" */

export const streets = ["flop", "turn", "river"];

/** The fields that take a value on each line. */
export const listFields = ["remove-line", "add-line", "lock"];

/** @param {string} board */
export const boardCards = (board) => board.replaceAll("10", "T").match(/[2-9tjqka][shdc]/gi) ?? [];

/** Returns the streets that are played. @param {Fields} fields */
export const streetsOf = (fields) => streets.slice(Math.min(Math.max(boardCards(fields.board ?? "").length - 3, 0), 2));
