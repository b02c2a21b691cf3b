// Package study solves games as the metanash command does, on the same files and folders.
//
//	Spec ──► Solve ──► Solution ──► At, Evaluate, Play, Save
//	Spec + Family ──► Sweep ──► Folder ──► Aggregate
//
// A [Spec] says which game is meant: a poker flop, turn or river, or a general game. [Solve] solves it,
// and [Sweep] solves a [Family] of games like it, each started from its neighbours. With [Options].Out
// the results are saved, and the same call or the same command carries on after any interruption.
// [Open], [OpenTask] and [OpenFolder] read what was saved. The figures are in package
// [github.com/metanash/metanash/study/record].
//
// These hold throughout:
//
//   - A text is spelled as on the command line, and errors and warnings name a field by its flag:
//     --rake-cap is Spec.RakeCap. A zero field means the default.
//   - No function changes a Spec, a Family or Options that it is given.
//   - Nothing prints. Warnings and progress go to the hooks of Options.
//   - A Solution holds no open file, so only a [Play] needs closing.
//
// Inside this package, the files named sweep_* run a sweep, and those named solution_* read a solution.
package study
