// The fields of a spot, which alone state its game. A field is named by its flag, and a
// size's also by its scope: "bets river.oop".

/** @import {Fields} from "./api.js" */

export const streets = ["flop", "turn", "river"];

/** The fields that take a value on each line. */
export const listFields = ["remove-line", "add-line", "lock"];

/** @param {string} board */
export const boardCards = (board) => board.replaceAll("10", "T").match(/[2-9tjqka][shdc]/gi) ?? [];

/** The fields that make the form a sweep. */
export const sweepFields = ["boards", "stacks", "vary"];

/** Counts the cards on the board of a form, or on the first board of its sweep. @param {Fields} fields */
function cardsOnBoard({ board = "", boards = "" }) {
  const own = boardCards(board).length;
  if (!boards) return own;
  if (own > 0) return own + 1;
  return /^(all|subset)/i.test(boards) ? 3 : boardCards(boards.split(/[,\n]/)[0]).length;
}

/** @param {Fields} fields */
export const isFlopForm = (fields) => cardsOnBoard(fields) === 3;

/** Returns the streets that are played. @param {Fields} fields */
export const streetsOf = (fields) => streets.slice(Math.min(Math.max(cardsOnBoard(fields) - 3, 0), 2));
