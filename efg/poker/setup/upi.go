package setup

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// A upiReader follows a script in UPI, the commands of PioSOLVER's engine.
type upiReader struct {
	Setup
	posted, dead, stack int64 // posted is what each player has in as the tree starts
	edits               []upiEdit
	accuracy            float64
	isFraction          bool // the accuracy is of the pot, and not in chips
	isBuilt             bool
	curves              [2][]poker.Point
}

// A upiEdit is an add_line, a remove_line or a force_line.
type upiEdit struct {
	command string
	totals  []int64
	line    int
}

// maxUPIChips keeps the sums of a script's amounts within an int on every platform.
const maxUPIChips = 1 << 29

func readUPI(text string) (*Setup, error) {
	r := &upiReader{}
	r.Betting.Dialect = poker.Pio
	number := 0
	for line := range strings.Lines(text) {
		number++
		words := strings.Fields(strings.ToLower(line))
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		if words[0] == "exit" {
			break
		}
		if err := r.run(words[0], words[1:], number); err != nil {
			return nil, textio.AtLine(number, fmt.Errorf("%.40s: %w", words[0], err))
		}
	}
	return &r.Setup, r.finish()
}

// isPassiveUPI reports that a command steers that program's run or asks it something, and leaves the game as it is.
func isPassiveUPI(command string) bool {
	const passive = "go stop exit wait_for_solver is_ready is_tree_present set_end_string reset_end_string " +
		"set_threads set_isomorphism set_info_freq set_recalc_accuracy set_always_recalc set_algorithm " +
		"add_info_line reset_tree_info dump_tree free_tree estimate_tree stdoutredi stdoutback echo"
	isQuery := strings.HasPrefix(command, "show_") || strings.HasPrefix(command, "calc_")
	return isQuery || slices.Contains(strings.Fields(passive), command)
}

func (r *upiReader) run(command string, arguments []string, line int) (err error) {
	switch {
	case isPassiveUPI(command):
		return nil
	case command == "build_tree":
		r.isBuilt = true
		return nil
	case command == "set_rake":
		return r.readRake(arguments)
	case command == "reset_icm_tables", command == "set_icm_point", command == "set_icm":
		return r.readICM(command, arguments)
	case command == "set_accuracy":
		return r.readAccuracy(arguments)
	}
	switch command {
	case "set_range":
		err = r.readWeights(arguments)
	case "set_board":
		r.Spot.Board, err = poker.ParseBoard(strings.Join(arguments, " "))
	case "set_pot", "set_eff_stack":
		err = r.readChips(command, arguments)
	case "clear_lines":
		r.edits = nil
	case "add_line", "remove_line", "force_line":
		edit := upiEdit{command: command, line: line}
		edit.totals, err = parseChips(arguments)
		r.edits = append(r.edits, edit)
	case "set_strategy", "lock_node", "combo_lock_node":
		return errors.New("metanash reads no strategy or lock from a script: leave it out, and use --lock")
	default:
		return errUnknownCommand
	}
	if err == nil && r.isBuilt {
		return errSecondSpot
	}
	return err
}

func parseChips(words []string) (amounts []int64, err error) {
	for _, word := range words {
		x, err := parseNumber(word)
		if err != nil || x > maxUPIChips || x != float64(int64(x)) {
			return nil, fmt.Errorf("%.20q is not a whole number of chips from 0 to %d", word, maxUPIChips)
		}
		amounts = append(amounts, int64(x))
	}
	if amounts == nil {
		return nil, errors.New("its amounts are missing")
	}
	return amounts, nil
}

func (r *upiReader) readChips(command string, arguments []string) error {
	amounts, err := parseChips(arguments)
	switch {
	case err != nil:
		return err
	case command == "set_eff_stack" && len(amounts) == 1:
		r.stack = amounts[0]
	case command == "set_eff_stack":
		return errors.New("it takes one amount")
	case len(amounts) != 3:
		return errors.New("write what oop and ip have in, and the dead money, as in 0 0 100")
	case amounts[poker.OOP] != amounts[poker.IP]:
		return errors.New("metanash starts a spot only where both players have put in the same")
	default:
		r.posted = amounts[poker.OOP]
		r.dead = amounts[2]
	}
	return nil
}

func (r *upiReader) readWeights(arguments []string) error {
	const hands = len(poker.Range{})
	if len(arguments) == 0 || arguments[0] != "oop" && arguments[0] != "ip" {
		return errors.New("write OOP or IP, and then the weights")
	}
	if weights := len(arguments) - 1; weights != hands {
		return fmt.Errorf("it has %d weights, and needs %d", weights, hands)
	}
	return r.readRange(slices.Index([]string{"oop", "ip"}, arguments[0]), strings.Join(arguments[1:], " "))
}

func (r *upiReader) readRake(arguments []string) error {
	if len(arguments) != 2 {
		return errors.New("write a fraction and a cap, as in 0.05 30")
	}
	fraction, err := parseNumber(arguments[0])
	if err != nil {
		return err
	}
	limit, err := parseNumber(arguments[1])
	if err != nil {
		return err
	}
	r.Betting.Rake = poker.Rake{}
	r.Betting.Tournament = nil
	return r.setRake(fraction, limit)
}

func (r *upiReader) readAccuracy(arguments []string) (err error) {
	number, unit, _ := strings.Cut(strings.Join(arguments, " "), " ")
	if unit != "" && unit != "chips" && unit != "fraction" {
		return fmt.Errorf("%.20q is neither chips nor fraction", unit)
	}
	r.isFraction = unit == "fraction"
	r.accuracy, err = parseNumber(number)
	return err
}

func (r *upiReader) finish() error {
	r.Spot.Pot = r.dead + 2*r.posted
	r.Stack = r.stack - r.posted
	if len(r.Spot.Board) < flopCards || r.Spot.Pot == 0 || r.Stack <= 0 {
		return errors.New("the lines of a PioSOLVER script need set_board with three to five cards, set_pot, " +
			"and set_eff_stack with chips left to bet")
	}
	r.Target = 100 * r.accuracy
	if !r.isFraction {
		r.Target /= float64(r.Spot.Pot)
	}
	root := &upiNode{streetsLeft: len(streetNames) - 1 - r.firstStreet(), stack: r.Stack}
	for _, edit := range r.edits {
		if err := root.apply(edit, r.posted); err != nil {
			return textio.AtLine(edit.line, fmt.Errorf("%s: %w", edit.command, err))
		}
	}
	for _, street := range streetsOf(&r.Betting) {
		street.MaxRaises = poker.Uncapped
	}
	root.describe("r", &r.Betting)
	return nil
}
