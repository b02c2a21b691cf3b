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

const pioAllInLimit = "AddAllinOnlyIfLessThanThisTimesThePot"

// pioPrefix returns the start of the keys of a player on a street, such as "TurnConfigIP.".
func pioPrefix(street, player int) string {
	return [...]string{"Flop", "Turn", "River"}[street] + [...]string{"Config.", "ConfigIP."}[player]
}

type pioReader struct {
	*pioKeys
	Setup
}

func readPio(text string) (*Setup, error) {
	keys, err := splitPio(text)
	if err != nil {
		return nil, err
	}
	r := &pioReader{pioKeys: keys}
	r.Betting.Dialect = poker.Pio
	r.readSpot()
	r.readThresholds()
	for street := range streetNames {
		r.readStreet(street)
	}
	r.readCaps()
	r.readLines()
	fraction, limit := r.number("Rake.Fraction"), r.number("Rake.Cap")
	if r.isOn("Rake.Enabled") {
		r.check("Rake.Fraction", r.setRake(fraction, limit))
	}
	r.readICM()
	r.passOverUnused()
	r.refuseTheRest()
	if r.err == nil && r.commands > 0 {
		r.followCommands(text)
	}
	return &r.Setup, r.err
}

func (r *pioReader) readSpot() {
	for key, kind := range map[string]string{"TreeBuilding": "V2", "Type": "NoLimit"} {
		if value := r.text(key); value != "" && !strings.EqualFold(value, kind) {
			r.check(key, fmt.Errorf("metanash reads only %s, not %.20q", kind, value))
		}
	}
	for player, key := range []string{"Range0", "Range1"} {
		if text := r.text(key); text != "" {
			r.check(key, r.readRange(player, text))
		}
	}
	var err error
	r.Spot.Board, err = poker.ParseBoard(r.text("Board"))
	r.check("Board", err)
	r.check("Pot", r.setAmounts(r.number("Pot"), r.number("EffectiveStacks")))
}

func (r *pioReader) percent(key string) poker.Percent {
	percent, err := poker.ParsePercent(textio.Amount(r.number(key)))
	r.check(key, err)
	return percent
}

func (r *pioReader) readThresholds() {
	if at := r.percent("AllinThreshold"); at.Fraction() < 1 {
		r.Betting.Thresholds.AllInAt = at
	}
	merge := r.percent("MergeSimilarBetsThreshold")
	if r.isOn("MergeSimilarBets") {
		r.Betting.Thresholds.Merge = merge
		if r.text("MergeSimilarBetsThreshold") == "" {
			r.check("MergeSimilarBets", errors.New("it needs MergeSimilarBetsThreshold"))
		}
	}
}

func (r *pioReader) readStreet(index int) {
	street := streetsOf(&r.Betting)[index]
	street.MaxRaises = poker.Uncapped
	for player := range 2 {
		prefix, allIn, limit := pioPrefix(index, player), "", r.number(pioAllInLimit)
		if r.isOn(prefix + "AddAllin") {
			allIn = "a"
			if limit > 0 {
				allIn += textio.Amount(limit) + "%"
			}
		}
		raises := ""
		if r.isOn(prefix + "Dont3bet") {
			raises = "1r"
		}
		street.Bets[player] = r.sizes(prefix+"BetSize", allIn, "")
		street.Raises[player] = r.sizes(prefix+"RaiseSize", allIn, raises)
		if player == poker.OOP {
			street.Donks = new(r.sizes(prefix+"DonkBetSize", allIn, ""))
		}
		if strings.Contains(street.Bets[player].String(), "x") {
			r.check(prefix+"BetSize", errors.New("a multiple of the opponent's bet can size only a raise"))
		}
	}
	if key := pioPrefix(index, poker.OOP) + "DonkBetSize"; index == r.firstStreet() && r.text(key) != "" {
		r.warn("%s has no effect on the street where the spot starts", key)
	}
}

// sizes reads a list, adds any all-in to it unless it is empty, and ends each size with the suffix.
func (r *pioReader) sizes(key, allIn, suffix string) poker.Sizes {
	sizes, err := parseSizes(r.text(key))
	r.check(key, err)
	names := sizeNames(sizes)
	if names == nil {
		return sizes
	}
	if allIn != "" && !slices.Contains(names, "a") {
		names = append(names, allIn)
	}
	sizes, err = poker.ParseSizes(strings.Join(names, suffix+" ") + suffix)
	r.check(key, err)
	return sizes
}

func (r *pioReader) readCaps() {
	common, byStreet, mode := r.text("Cap"), r.list("CapPerStreet"), r.text("CapMode")
	if !r.isOn("CapEnabled") {
		return
	}
	if mode != "" && !strings.EqualFold(mode, "NoLimit") {
		r.check("CapMode", errNotHonoured)
	}
	key, caps := "CapPerStreet", byStreet
	if caps == nil {
		key, caps = "Cap", slices.Repeat([]string{cmp.Or(common, "0")}, len(streetNames))
	} else if len(caps) != len(streetNames) {
		r.check(key, errors.New("it needs a number for each of the three streets"))
		return
	}
	for i, street := range streetsOf(&r.Betting) {
		wager, err := strconv.Atoi(caps[i])
		street.AllInWager = wager
		if err != nil || wager < 0 || wager > math.MaxUint8 {
			r.check(key, fmt.Errorf("%.20q is not a number of bets", caps[i]))
		}
	}
}

func (r *pioReader) readLines() {
	key, added := r.editedLines("ExtraLines")
	r.check(key, poker.Betting{Added: added}.Validate())
	key, removed := r.editedLines("RemovedLines")
	r.check(key, poker.Betting{Removed: removed}.Validate())
	r.Betting.Added = added
	r.Betting.Removed = removed
	if r.isOn("ForceOOPBet") {
		r.Betting.Removed = append(r.Betting.Removed, "r:x")
	}
	if r.isOn("ForceIPBet") {
		r.Betting.Removed = append(r.Betting.Removed, "r:x:x")
	}
}

var (
	pioLineBreak = lazyRegexp(`(\\+[0nr])+`)
	pioBareSize  = lazyRegexp(`(?i)\b((?:bet|raise)\s+[\d.]+)\s*(,|$)`)
)

// editedLines returns the lines under a key, or under its newer form, and which of the two that
// is. In the newer one, "Bet 50" names the size 50% and not an amount.
func (r *pioReader) editedLines(older string) (key string, lines []string) {
	key = older + "_2"
	for _, line := range pioLineBreak().Split(r.text(key), -1) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, pioBareSize().ReplaceAllString(line, "$1%$2"))
		}
	}
	olderLines := r.list(older)
	if lines == nil {
		return older, olderLines
	}
	if olderLines != nil {
		r.warn("%s is passed over for %s, the newer form of the same setting", older, key)
	}
	return key, lines
}

// passOverUnused marks as known the values of features that are turned off. Their
// switches are left for refuseTheRest.
func (r *pioReader) passOverUnused() {
	for _, s := range r.settings {
		key := strings.ToLower(s.key)
		isICM := strings.HasPrefix(key, "icm.") && key != "icm.enabled"
		if isICM || strings.HasPrefix(key, "unified") {
			s.isKnown = true
		}
	}
}
