package setup

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// A texasReader follows a script as TexasSolver's console does.
type texasReader struct {
	Setup
	pot, stack, threshold float64
	potAtStack            float64 // the pot in force when the stack was set
	wagers                int     // the most on a street
	hasAllIn              [len(streetNames)][2]bool
	isBuilt               bool
	unknown               []string // the commands that were passed over
}

// What that program starts with.
const (
	texasPot       = 10
	texasThreshold = 0.67
	texasWagers    = 4
)

// gluedCommand matches a number that follows its command with no space, as that program's GUI writes one.
var gluedCommand = lazyRegexp(`^(set_print_interval)([\d.]+)$`)

func readTexas(text string) (*Setup, error) {
	r := &texasReader{threshold: texasThreshold, wagers: texasWagers}
	r.Betting.Dialect = poker.TexasSolver
	for _, street := range streetsOf(&r.Betting) {
		street.Donks = new(poker.Sizes)
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		words := strings.Fields(gluedCommand().ReplaceAllString(strings.TrimSpace(line), "$1 $2"))
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		err := r.run(words[0], strings.Join(words[1:], " "))
		if errors.Is(err, errUnknownCommand) {
			r.unknown = append(r.unknown, fmt.Sprintf("%.40q on line %d", words[0], number))
		} else if err != nil {
			return nil, textio.AtLine(number, fmt.Errorf("%.40s: %w", words[0], err))
		}
	}
	return &r.Setup, r.finish()
}

var (
	errUnknownCommand = errors.New("metanash does not know this command, so it cannot honour it")
	errSecondSpot     = errors.New("it comes after build_tree, and metanash takes one spot from a script")
)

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
		return r.readRange(player, r.withoutTinyWeights(player, argument))
	}
	switch command {
	case "set_pot":
		r.pot, err = parseNumber(argument)
	case "set_effective_stack":
		r.stack, err = parseNumber(argument)
		r.potAtStack = cmp.Or(r.pot, texasPot)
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
		return errUnknownCommand
	}
	if err == nil && r.isBuilt {
		return errSecondSpot
	}
	return err
}

// withoutTinyWeights drops the terms of a range that TexasSolver drops.
func (r *texasReader) withoutTinyWeights(player int, text string) string {
	const tiny = 0.005
	var kept, dropped []string
	for term := range strings.SplitSeq(text, ",") {
		_, number, _ := strings.Cut(term, ":")
		if weight, err := parseNumber(number); err == nil && 0 < weight && weight <= tiny {
			dropped = append(dropped, strings.TrimSpace(term))
		} else {
			kept = append(kept, term)
		}
	}
	if dropped != nil {
		r.warn("the %s range: as in TexasSolver, weights of %v or less are dropped: %s",
			poker.PlayerName(player), tiny, firstFew(dropped))
	}
	return strings.Join(kept, ",")
}

func firstFew(items []string) string {
	const few = 5
	if len(items) <= few {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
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
	sizes, err := r.percentages(words[3:])
	switch street := streetsOf(&r.Betting)[index]; {
	case words[2] == "bet":
		street.Bets[player] = sizes
	case words[2] == "raise":
		street.Raises[player] = sizes
	case words[2] == "donk" && player == poker.OOP:
		street.Donks = &sizes
	case words[2] == "donk":
		r.warn("only oop has donk bets, so those of ip have no effect")
	case words[2] == "allin":
		r.hasAllIn[index][player] = true
	default:
		return errForm
	}
	return err
}

func (r *texasReader) percentages(words []string) (poker.Sizes, error) {
	var names []string
	for _, word := range words {
		number, isMultiple := strings.CutSuffix(word, "x")
		value, err := parseNumber(cmp.Or(strings.TrimSuffix(number, "%"), "0"))
		if err != nil {
			return poker.Sizes{}, err
		}
		name := textio.Amount(value) + "%"
		if isMultiple {
			percent, _ := percentOf(value) // one with too many digits is 0%, which is refused below
			name = percent.String()
			r.warn("as in TexasSolver's GUI, the size %s is %s of the pot, and no multiple of a bet", word, name)
		}
		if value > 0 {
			names = append(names, name)
		}
	}
	return poker.ParseSizes(strings.Join(names, " "))
}

func (r *texasReader) finish() error {
	if r.unknown != nil {
		r.warn("as in TexasSolver, unknown commands are passed over: %s", firstFew(r.unknown))
	}
	if r.wagers != texasWagers {
		r.warn("set_raise_limit is followed, as in TexasSolver's GUI; its console always allows %d bets a street",
			texasWagers)
	}
	if r.pot == 1 || r.pot == 2 {
		r.warn("TexasSolver takes a pot of %v for blinds, and sizes its first bets otherwise", r.pot)
	}
	if err := r.settleStack(); err != nil {
		return err
	}
	// That program cuts every bet to a whole amount, so the fraction of a stack is never put in.
	playable := cmp.Or(math.Floor(r.stack), r.stack)
	if playable != r.stack {
		r.warn("TexasSolver bets whole amounts only, so the stack of %v is one of %v", r.stack, playable)
	}
	if err := r.setAmounts(r.pot, playable); err != nil {
		return err
	}
	return cmp.Or(r.finishStreets(), r.setThreshold())
}

// settleStack follows that program in adding half of the pot to the stack when the stack is set, and
// taking off half of the last pot when the tree is built.
func (r *texasReader) settleStack() error {
	if r.pot == 0 || r.stack == 0 || r.pot == r.potAtStack {
		return nil
	}
	const cause = "set_pot comes after set_effective_stack, so TexasSolver plays a stack of %v, not %v; " +
		"swap the two lines if that is not meant"
	stack := r.stack + (r.potAtStack-r.pot)/2
	if stack <= 0 {
		return fmt.Errorf(cause, stack, r.stack)
	}
	r.warn(cause, stack, r.stack)
	r.stack = stack
	return nil
}

func (r *texasReader) finishStreets() (err error) {
	for index, street := range streetsOf(&r.Betting) {
		street.MaxRaises = r.wagers - 1
		lists := [2][]*poker.Sizes{
			poker.OOP: {&street.Bets[poker.OOP], &street.Raises[poker.OOP], street.Donks},
			poker.IP:  {&street.Bets[poker.IP], &street.Raises[poker.IP]},
		}
		for player, hasAllIn := range r.hasAllIn[index] {
			if !hasAllIn {
				continue
			}
			for _, sizes := range lists[player] {
				if *sizes, err = poker.ParseSizes(strings.Join(append(sizeNames(*sizes), "a"), " ")); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// setThreshold restates that program's, which counts half of the pot as put in, as a share of the stack.
func (r *texasReader) setThreshold() (err error) {
	share := r.threshold
	if stack := float64(r.Stack); stack > 0 {
		limit := float64(float32(r.stack)*float32(r.threshold)) - float64(float32(r.pot)/2)
		// The chips that a player can put in short of all-in.
		most := math.Round(max(math.Floor(limit), 0) / r.Betting.Chip.Amount(1))
		// The shortest decimal that lies between that and one chip more, clear of both.
		isBetween := func() bool { return most+1e-6 < share*stack && share*stack < most+1-1e-6 }
		for scale := 100.0; !isBetween() && scale <= 1e15; scale *= 10 {
			share = math.Round((most+0.5)/stack*scale) / scale
		}
	}
	if share < 1 {
		r.Betting.Thresholds.AllInAt, err = percentOf(share)
	}
	return err
}
