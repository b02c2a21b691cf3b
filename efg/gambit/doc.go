// Package gambit reads and writes games in the file formats of the Gambit
// project: .efg, a [Tree], and .nfg, a [Table].
//
// [Read] also takes Gambit's workspaces (.gbt), and the .game files of LiteEFG.
// [ReadCSV] takes a plain table of payoffs.
//
// Any well-formed game can be read and written, whatever its players and
// payoffs, and its numbers keep their exact values. Only a two-player
// constant-sum game with perfect recall can be turned into sequence form for a
// solver; for any other, Game returns the reason and the line that shows it.
//
// Input may be compressed with gzip or zstd, and encoded in UTF-8, UTF-16 or
// Windows-1252. It is streamed: time and memory are linear in its length, and
// nothing recurses. A file may hold 1 GiB once decompressed and 1,024 players;
// a tree 2²⁴ nodes, 2²² deep; a table 2²⁵ payoffs and 2²⁰ strategies a player.
package gambit
