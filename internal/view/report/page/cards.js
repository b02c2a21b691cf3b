// Cards, and the names that players give to hands.

import { html } from "./dom.js";

/** @import {Spot} from "./data.js" */

export const rankCount = 13;
export const playerNames = ["OOP", "IP"];
const rankLetters = "23456789TJQKA";
const suitLetters = "shdc";
const suitSigns = "♠♥♦♣";
const suitNames = ["spades", "hearts", "diamonds", "clubs"];

/** @param {number} card */
const rankOf = (card) => card >> 2;

/** Returns the form "Qs". @param {number} card */
export const cardName = (card) => rankLetters[rankOf(card)] + suitLetters[card & 3];

/** @param {number} card */
export const spokenCard = (card) => `${rankLetters[rankOf(card)]} of ${suitNames[card & 3]}`;

/** @param {number} card */
export function cardFace(card) {
  const attributes = { class: `card suit-${suitLetters[card & 3]}`, role: "img", "aria-label": spokenCard(card) };
  return html("span", attributes, rankLetters[rankOf(card)] + suitSigns[card & 3] + "\uFE0E"); // not as an emoji
}

/** @param {number} suit */
export const suitFace = (suit) =>
  html("span", { class: `card suit-${suitLetters[suit]}`, role: "img", "aria-label": suitNames[suit] }, suitSigns[suit] + "\uFE0E");

/** Returns the cards of a text such as "AsKd". @param {string} text */
export const cardsIn = (text) =>
  (text.match(/../g) ?? []).map(([rank, suit]) => 4 * rankLetters.indexOf(rank) + suitLetters.indexOf(suit));

/** Returns a hand's place in the 13×13 grid, counted along the rows. @param {number[]} hand */
export function cellOf([first, second]) {
  const [high, low] = [rankCount - 1 - rankOf(first), rankCount - 1 - rankOf(second)];
  return (first & 3) === (second & 3) ? high * rankCount + low : low * rankCount + high;
}

/** Returns a form such as "AKs". @param {number} cell */
export function cellName(cell) {
  const [row, column] = [Math.floor(cell / rankCount), cell % rankCount];
  const letters = [Math.min(row, column), Math.max(row, column)]
    .map((place) => rankLetters[rankCount - 1 - place]).join("");
  return letters + (row < column ? "s" : row > column ? "o" : "");
}

/** Counts for each cell the combinations that a board leaves. @param {number[]} board */
export function cellSizes(board) {
  const sizes = Array.from({ length: rankCount * rankCount }, () => 0);
  for (let high = 0; high < 4 * rankCount; high++) {
    for (let low = 0; low < high; low++) {
      if (!board.includes(high) && !board.includes(low)) sizes[cellOf([high, low])]++;
    }
  }
  return sizes;
}

export const madeHandNames = [
  "Straight flush", "Four of a kind", "Full house", "Flush", "Straight", "Three of a kind", "Two pair",
  "Overpair", "Top pair", "Second pair", "Weaker pair", "Ace high", "No pair",
];

/**
 * Returns a place in madeHandNames. A pair counts only if a hole card is part of it.
 * @param {Spot} spot
 * @param {number[]} board
 * @param {number[]} hand
 * @param {number} strength
 */
export function madeHand(spot, board, hand, strength) {
  const twoPair = madeHandNames.indexOf("Two pair");
  const above = spot.floors.filter((floor) => floor > strength).length;
  if (above < twoPair) return above;
  const onBoard = [...new Set(board.map(rankOf))].toSorted((a, b) => b - a);
  const [high, low] = hand.map(rankOf);
  const paired = high === low ? [high] : [high, low].filter((rank) => onBoard.includes(rank));
  if (paired.length === 2) return twoPair;
  if (paired.length === 0) return madeHandNames.indexOf(high === rankCount - 1 ? "Ace high" : "No pair");
  const [pair] = paired;
  if (pair >= onBoard[0]) return madeHandNames.indexOf(pair > onBoard[0] ? "Overpair" : "Top pair");
  return madeHandNames.indexOf(pair >= onBoard[1] ? "Second pair" : "Weaker pair");
}
