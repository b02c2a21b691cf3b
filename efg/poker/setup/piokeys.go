package setup

import (
	"errors"
	"fmt"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
)

// pioKeys is the "#Key#value" lines of a config. Reading a key marks it as known, and
// the first error sticks.
type pioKeys struct {
	settings []*pioSetting
	byKey    map[string]*pioSetting
	commands int // the first line of PioSOLVER's own commands, or 0
	err      error
}

type pioSetting struct {
	key, value string
	line       int
	isKnown    bool
}

func splitPio(text string) (*pioKeys, error) {
	keys, number := &pioKeys{byKey: map[string]*pioSetting{}}, 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		rest, isMarked := strings.CutPrefix(line, "#")
		key, value, isSetting := strings.Cut(rest, "#")
		word, _, _ := strings.Cut(line, " ")
		switch earlier := keys.byKey[strings.ToLower(key)]; {
		case line == "", isMarked && (rest == "" || rest[0] == ' '):
		case !isMarked && (strings.Contains(word, "_") || isPassiveUPI(word)) && len(keys.settings) > 0:
			if keys.commands == 0 {
				keys.commands = number
			}
		case !isMarked || !isSetting:
			return nil, textio.AtLine(number, fmt.Errorf("found %.30q where a PioSOLVER config has #Key#value", line))
		case earlier != nil:
			return nil, textio.AtLine(number, fmt.Errorf("%.40s was already given on line %d", key, earlier.line))
		default:
			s := &pioSetting{key: key, value: strings.TrimSpace(value), line: number}
			keys.settings = append(keys.settings, s)
			keys.byKey[strings.ToLower(key)] = s
		}
	}
	return keys, nil
}

// text returns a key's value, which is empty if the key is left out.
func (k *pioKeys) text(key string) string {
	s := k.byKey[strings.ToLower(key)]
	if s == nil {
		return ""
	}
	s.isKnown = true
	return s.value
}

// check blames a key for an error, unless that is nil.
func (k *pioKeys) check(key string, err error) {
	if err == nil || k.err != nil {
		return
	}
	k.err = fmt.Errorf("%.40s: %w", key, err)
	if s := k.byKey[strings.ToLower(key)]; s != nil {
		k.err = textio.AtLine(s.line, k.err)
	}
}

func (k *pioKeys) isOn(key string) bool {
	value := strings.ToLower(k.text(key))
	if value != "" && value != "true" && value != "false" {
		k.check(key, fmt.Errorf("%.20q is neither True nor False", value))
	}
	return value == "true"
}

// number takes a decimal comma too, as Windows writes it in many countries.
func (k *pioKeys) number(key string) float64 {
	text := k.text(key)
	if text == "" {
		return 0
	}
	if whole, decimals, ok := strings.Cut(text, ","); ok && (len(decimals) != 3 || whole == "0") {
		text = whole + "." + decimals
	}
	x, err := parseNumber(text)
	k.check(key, err)
	return x
}

// list splits a value at each literal "\n".
func (k *pioKeys) list(key string) (items []string) {
	for item := range strings.SplitSeq(k.text(key), `\n`) {
		if item = strings.TrimSpace(strings.TrimSuffix(item, `\r`)); item != "" {
			items = append(items, item)
		}
	}
	return items
}

var errNotHonoured = errors.New("metanash cannot honour this setting: turn it off, or leave it out")

// refuseTheRest refuses any key that was not read, and is in use.
func (k *pioKeys) refuseTheRest() {
	for _, s := range k.settings {
		if !s.isKnown && s.value != "" && s.value != "0" && !strings.EqualFold(s.value, "false") {
			k.check(s.key, errNotHonoured)
		}
	}
}
