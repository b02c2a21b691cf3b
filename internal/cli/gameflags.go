package cli

import (
	"math"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/cli/choice"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/study/variant"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

const gameHelp = `GAME is a Libratus endgame, the spot of PioSOLVER, TexasSolver or postflop-solver,
a Gambit .efg or .nfg file, or a CSV of payoffs (plain, gzip or zstd); - for standard
input; or a built-in: flop, turn, river, kuhn, leduc, liars-dice, goofspiel. In its place
a spot can be typed with --board, --pot, --oop and --ip. Flags override what GAME says.`

// specFlags lists the flags that study.Spec.Set takes, each with its usage.
var specFlags = [][2]string{
	{"board", "the three, four or five `CARDS` of a typed spot: JsKs5cQs7d"},
	{"pot", "the `AMOUNT` in a typed spot's pot, in chips or big blinds"},
	{"oop", "the `RANGE` out of position, such as 66+,AKs,AQo:0.5, or a file that holds it"},
	{"ip", "the `RANGE` in position, or a file that holds it"},
	{"stack", "the `AMOUNT` behind each player (default 20000 - pot/2)"},
	{"from", "begin where a `LINE` of a saved solution ends with a card, with the ranges that arrive: r:x:x:7d"},
	{"sizes", "start from the tree of this `NAME`: " + strings.Join(poker.BettingNames(), ", ") + ", or a saved one; the flags below change it"},
	{"bets", "bet `SIZES`: 50% of the pot, 100c chips, e geometric, a all-in (default " + poker.DefaultBets + ");\n" +
		"repeat it for a street or a player: flop=33%  ip=75%,a  turn.oop=none"},
	{"raises", "raise `SIZES`: as --bets, and 2.5x times the bet (default " + poker.DefaultRaises + ")"},
	{"max-raises", "allow at most `N` raises on a street, or on one: turn=1 (default no cap)"},
	{"donk", "oop's bet `SIZES` on a street after it called on the one before, or none (default its --bets)"},
	{"add-allin", "also offer all-in where it is at most `PERCENT` of the pot, after any call"},
	{"force-allin", "make a size all-in if it would leave at most `PERCENT` of the pot that a call would make"},
	{"allin-at", "make a size all-in if it takes the player past `PERCENT` of the stack"},
	{"merge", "drop a size if the next larger one makes a pot that is under `PERCENT` larger"},
	{"remove-line", "take the last action of a `LINE` out of the tree: r:x:b50%, r:x:x:*:x; repeatable"},
	{"add-line", "put the last action of a `LINE` into the tree: r:b120, r:x:b150%; repeatable"},
	{"rake", "take `PERCENT` out of the final pot"},
	{"rake-cap", "take no more rake than `AMOUNT` (default no cap)"},
	{"icm", "play for these `PRIZES`, from first place down: 50,30,20"},
	{"table", "with --icm, the `STACKS` behind of oop, ip and the others, in place of --stack: 2100,900,7x1500"},
	{"bounties", "the `AMOUNTS` for knocking out each player of --table, or one for all"},
	{"progressive", "leave this `PERCENT` of a bounty to be won later (default 0%)"},
	{"tremble", "give every action at least this `PROBABILITY`, so that rare lines are played well"},
	{"chip", "round sizes to multiples of `AMOUNT` (default 1, or 0.01 if a pot or a stack has a decimal point)"},
	{"lock", "fix some `PLAY`: 'r:b50=f:0.7,c:0.3', 'r:b50/top-pair=c', or a strategy CSV; from a saved\n" +
		"solution: 'r:b50=f:+10%', 'r:b50=keep', ip=keep; repeatable"},
	{"lock-from", "the saved solution in `PATH` that locks start from (default that of --warm)"},
	{"engine", "the `ENGINE` for payoff products: kron (default), kron-a, csr; general games use csr"},
}

// A request is what the flags of a command ask of package study.
type request struct {
	spec    study.Spec
	options study.Options
	variant variant.Variant
	bar     atomic.Pointer[progress.Bar] // that warnings keep clear of
}

func (r *request) addGameFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, flag := range specFlags {
		r.addSpecFlag(cmd, flag[0], flag[1])
	}
	r.addMemoryFlag(cmd)
	choice.Complete(cmd, "engine", "kron", "kron-a", "csr")
	cmd.ValidArgsFunction = completeGame
}

func (r *request) addSpecFlag(cmd *cobra.Command, name, usage string) {
	set := func(text string) error { return r.spec.Set(name, text) }
	if name == "lock-from" {
		set = newFlag(&r.spec.LockFrom, parseSource).set
	}
	cmd.Flags().Var(&parsedFlag{set: set}, name, usage)
	if name == "sizes" {
		choice.Complete(cmd, name, poker.BettingNames()...)
	}
}

func (r *request) addMemoryFlag(cmd *cobra.Command) {
	cmd.Flags().Var(newFlag(&r.options.MaxMemory, memory.Parse), "max-memory",
		"refuse work that needs over `SIZE`, such as 8G (default all that the process may use)")
}

func parseSource(text string) (study.Source, error) {
	path, err := words.NonEmpty(text)
	return study.Path(path), err
}

func completeGame(_ *cobra.Command, _ []string, prefix string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	for _, name := range model.Builtins() {
		// Offering every name for an empty word would hide the files.
		if prefix != "" && strings.HasPrefix(name, prefix) {
			names = append(names, name)
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}

func (r *request) addSolverFlags(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &r.options
	flags.Var(textFlag(&o.Target), "target",
		"stop at this `EXPLOITABILITY`: 0.5% of the pot (of the payoff range in a general game),\n"+
			"0.5 in payoff units, or 0 to run every iteration (default 0.1%; general games 0.0001% of the payoffs in play)")
	r.addLimitFlags(cmd)
	flags.Var(textFlag(&o.Algo), "algo",
		"the `METHOD`: "+strings.Join(job.Algos, ", ")+" (default the fastest for the job)")
	choice.Complete(cmd, "algo", job.Algos...)
	flags.Var(textFlag(new(string)), "eta",
		"the learning `RATE` of ogd and eg (default 1/(4‖A‖₂)), or of optadagrad (default 0.25)")
	choice.Add(cmd, r.variant.Options()...)
	r.addThreadsFlag(cmd)
}

func (r *request) addLimitFlags(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &r.options
	flags.Var(newFlag(&o.Iterations, words.Between(1, math.MaxInt32)), "iterations",
		"stop after `N` iterations (default no cap)")
	flags.Var(newFlag(&o.Draft, words.Between(1, cards.DeckSize)), "draft",
		"draft a flop with `N` rivers under each turn card: many times faster, with no proof until eval")
	flags.Lookup("draft").NoOptDefVal = strconv.Itoa(poker.DefaultDraft)
}

func (r *request) addThreadsFlag(cmd *cobra.Command) {
	cmd.Flags().Var(newFlag(&r.options.Threads, words.Between(1, job.MaxThreads)), "threads",
		"work on `N` threads (default one for each CPU)")
}

// addEffortFlags is for a command that runs several solves of its own making.
func (r *request) addEffortFlags(cmd *cobra.Command, defaultTarget string) {
	cmd.Flags().Var(textFlag(&r.options.Target), "target",
		"stop each solve at this `EXPLOITABILITY`: 0.5% of the pot, or chips (default "+defaultTarget+")")
	r.addLimitFlags(cmd)
	r.addThreadsFlag(cmd)
	r.addMemoryFlag(cmd)
}

// addOutcomeFlags adds the flags of the commands that really solve.
func (r *request) addOutcomeFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&r.options.NoLockCost, "no-lock-cost", false,
		"do not solve again without the locks to tell what they cost")
	cmd.Flags().Var(textFlag(&r.options.Keep), "keep",
		"save the strategy up to this `STREET`: flop, turn or river (default); later ones are solved again when asked for")
	choice.Complete(cmd, "keep", streetNames...)
}

var streetNames = model.StreetNames[model.FlopCards:]

// complete adds what no single flag says, once all have been read. The first argument is the game.
func (r *request) complete(cmd *cobra.Command, args []string) {
	if len(args) > 0 {
		r.spec.Game = args[0]
	}
	r.options.Stdin = cmd.InOrStdin()
	r.options.Warn = func(message string) { warn(r.bar.Load().Above(cmd.ErrOrStderr()), message) }
	r.options.Tuning = map[string]string{}
	if texts := typed(cmd, "eta"); texts != nil {
		r.options.Tuning["eta"] = texts[len(texts)-1]
	}
	for _, option := range r.variant.Options() {
		if cmd.Flags().Changed(option.Flag) {
			r.options.Tuning[option.Flag] = option.String()
		}
	}
	for _, name := range []string{"oop", "ip"} {
		if len(typed(cmd, name)) > 1 {
			warnf(cmd, "--%s is given more than once, and only the last counts; join ranges with a comma", name)
		}
	}
	if _, err := strconv.Atoi(r.spec.Game); err == nil && r.options.Draft > 0 {
		warnf(cmd, "%s is taken for a GAME; a number of rivers is written --draft=%[1]s", r.spec.Game)
	}
	limitGarbage(r.options.MaxMemory)
}

// acceptSaved lets a saved solution stand for its game.
func (r *request) acceptSaved() {
	if name := r.spec.Game; name != "" && !model.IsBuiltin(name) && store.IsSaved(name) {
		r.spec.Base = study.Path(name)
	}
}

// describe puts the progress of a solve on the bar, if there is one.
func (r *request) describe(p record.Progress) {
	if bar := r.bar.Load(); bar != nil {
		bar.Describe(p.String())
	}
}
