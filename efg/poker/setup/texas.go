package setup

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// A texasReader follows a TexasSolver script. Its zero values are replaced by that program's defaults.
type texasReader struct {
	Setup
	pot, stack, threshold float64
	wagers                int // the most on a street
	isBuilt               bool
}

func readTexas(text string) (*Setup, error) {
	r := &texasReader{threshold: 0.67, wagers: 4}
	allIn, _ := poker.ParseSizes("a") // it is valid
	both := [2]poker.Sizes{allIn, allIn}
	for _, street := range streetsOf(&r.Betting) {
		*street = poker.Street{Bets: both, Raises: both, Donks: new(allIn)}
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		if err := r.run(words[0], strings.Join(words[1:], " ")); err != nil {
			return nil, textio.AtLine(number, fmt.Errorf("%.40s: %w", words[0], err))
		}
	}
	return &r.Setup, r.finish()
}

func (r *texasReader) run(command, argument string) (err error) {
	switch command {
	case "set_thread_num", "set_print_interval", "set_use_isomorphism", "set_use_halffloats",
		"set_dump_rounds", "dump_result", "start_solve":
		return nil // they steer that program's run, and not the game
	case "set_accuracy":
		r.Target, err = parseNumber(argument)
		return err
	case "set_max_iteration":
		r.Iterations, err = parseCount(argument, math.MaxInt32)
		return err
	case "build_tree":
		r.isBuilt = true
		return nil
	}
	// That program reads the ranges only as it starts to solve.
	player := slices.Index([]string{"set_range_oop", "set_range_ip"}, command)
	if player >= 0 && (!r.isBuilt || r.Spot.Ranges[player] == poker.Range{}) {
		return r.readRange(player, argument)
	}
	switch command {
	case "set_pot":
		r.pot, err = parseNumber(argument)
	case "set_effective_stack":
		r.stack, err = parseNumber(argument)
	case "set_board":
		r.Spot.Board, err = poker.ParseBoard(argument)
	case "set_allin_threshold":
		r.threshold, err = parseNumber(argument)
	case "set_raise_limit":
		r.wagers, err = parseCount(argument, poker.MaxWagers)
	case "set_bet_sizes":
		err = r.setSizes(strings.Split(strings.ReplaceAll(strings.ToLower(argument), " ", ""), ","))
	case "set_range_oop", "set_range_ip":
	default:
		return errors.New("metanash does not know this command, so it cannot honour it")
	}
	if err == nil && r.isBuilt {
		return errors.New("it comes after build_tree, and metanash takes one spot from a script")
	}
	return err
}

func parseCount(text string, most int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > most {
		return 0, fmt.Errorf("%.20q is not a whole number from 1 to %d", text, most)
	}
	return n, nil
}

// setSizes takes such as oop, river, bet, 33, 75.
func (r *texasReader) setSizes(words []string) error {
	errForm := errors.New("write a player, a street, a kind (bet, raise, donk or allin) and percentages, " +
		"as in oop,river,bet,33,75")
	if len(words) < 3 {
		return errForm
	}
	player, index := slices.Index([]string{"oop", "ip"}, words[0]), slices.Index(streetNames[:], words[1])
	if player < 0 || index < 0 {
		return errForm
	}
	var names []string
	for _, word := range slices.DeleteFunc(words[3:], func(word string) bool { return word == "" }) {
		percent, err := parseNumber(word)
		if err != nil {
			return err
		}
		names = append(names, textio.Amount(percent)+"%")
	}
	sizes, err := poker.ParseSizes(strings.Join(append(names, "a"), " "))
	switch street := streetsOf(&r.Betting)[index]; {
	case words[2] == "bet":
		street.Bets[player] = sizes
	case words[2] == "raise":
		street.Raises[player] = sizes
	case words[2] == "donk" && player == poker.OOP:
		street.Donks = &sizes
	case words[2] == "donk":
		r.warn("only oop has donk bets, so those of ip have no effect")
	case words[2] != "allin":
		return errForm
	}
	return err
}

func (r *texasReader) finish() (err error) {
	if err := r.setAmounts(r.pot, r.stack); err != nil {
		return err
	}
	r.Betting.FullRaises = true
	if r.Betting.Chip != (poker.Chip{}) {
		r.warn("sizes are rounded to 0.01, where TexasSolver rounds them to whole numbers")
	}
	for _, street := range streetsOf(&r.Betting) {
		street.MaxRaises = r.wagers - 1
	}
	// Its threshold counts half of the pot, both in the stack and in what has been put in.
	half, stack := float64(r.Spot.Pot)/2, float64(r.Stack)
	share := r.threshold
	if stack > 0 {
		most := max(math.Floor(r.threshold*(stack+half)-half+1e-9), 0) // that a player can put in short of all-in
		// The shortest decimal that lies between that and one chip more.
		isBetween := func() bool { return share != 0 && most <= share*stack && share*stack < most+1 }
		for scale := 100.0; !isBetween() && scale <= 1e15; scale *= 10 {
			share = (math.Floor(most/stack*scale) + 1) / scale
		}
	}
	if share < 1 {
		r.Betting.Thresholds.AllInAt, err = percentOf(share)
	}
	return err
}
