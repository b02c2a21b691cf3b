package rangetext

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
)

// A Power-Equilab .ini file is a tree of names. A line's depth is its leading dots, and a
// leaf reads "name {100:22+,A2s+,89:Q7s,T7s}".

func isEquilab(lines []textLine) bool {
	isLeaf := func(line textLine) bool { return line.text[0] == '.' && strings.Contains(line.text, "{") }
	return slices.ContainsFunc(lines, isLeaf)
}

// An equilabLeaf is a named range. Its text is what follows the opening brace.
type equilabLeaf struct {
	path string
	textLine
}

func equilabLeaves(lines []textLine) (leaves []equilabLeaf) {
	const deepest = 32 // bounds the paths' length; deeper lines count as that deep
	var folders []string
	for _, line := range lines {
		rest := strings.TrimLeft(line.text, ".")
		depth := min(len(line.text)-len(rest), deepest)
		if depth == 0 {
			continue
		}
		name, body, isLeaf := strings.Cut(rest, "{")
		for folders = folders[:min(depth-1, len(folders))]; len(folders) < depth-1; {
			folders = append(folders, "") // a level that the file skips
		}
		folders = append(folders, fmt.Sprintf("%.80s", strings.TrimSpace(name)))
		if isLeaf {
			named := slices.DeleteFunc(slices.Clone(folders), func(folder string) bool { return folder == "" })
			leaves = append(leaves, equilabLeaf{strings.Join(named, "/"), textLine{body, line.number}})
		}
	}
	return leaves
}

func (rr Reader) equilabTerms(lines []textLine) ([]term, error) {
	leaves := equilabLeaves(lines)
	wanted := strings.ToLower(rr.Leaf)
	matching := slices.DeleteFunc(slices.Clone(leaves), func(l equilabLeaf) bool {
		return wanted != "" && !strings.HasSuffix("/"+strings.ToLower(l.path), "/"+wanted)
	})
	// A whole path counts before the ends of longer ones, unless the file has it twice.
	i := slices.IndexFunc(matching, func(l equilabLeaf) bool { return strings.ToLower(l.path) == wanted })
	if i >= 0 && !slices.ContainsFunc(matching[i+1:], func(l equilabLeaf) bool { return l.path == matching[i].path }) {
		matching = matching[i : i+1]
	}
	switch {
	case len(matching) == 0:
		return nil, fmt.Errorf("it has no range named %.40q, only %s", rr.Leaf, listLeaves(leaves))
	case len(matching) > 1:
		return nil, fmt.Errorf("name one of these %d ranges, as in FILE#%s: %s",
			len(matching), matching[0].path, listLeaves(matching))
	}
	terms, err := matching[0].terms()
	if err != nil {
		return nil, textio.AtLine(matching[0].number, err)
	}
	return terms, nil
}

func listLeaves(leaves []equilabLeaf) string {
	const most = 12
	var paths []string
	for _, l := range leaves[:min(len(leaves), most)] {
		paths = append(paths, l.path)
	}
	if len(leaves) > most {
		paths = append(paths, fmt.Sprintf("and %d more", len(leaves)-most))
	}
	return strings.Join(paths, ", ")
}

// terms reads a leaf's range, in which a percentage holds until the next one.
func (l equilabLeaf) terms() (terms []term, err error) {
	body, isClosed := strings.CutSuffix(l.text, "}")
	if !isClosed {
		return nil, errors.New("the range does not end with }")
	}
	weight, named := 1.0, 0
	for _, token := range cells(body) {
		span := token
		if percent, rest, isWeighted := strings.Cut(token, ":"); isWeighted {
			if weight, err = ParseWeight(percent); err != nil || weight > 100 {
				return nil, fmt.Errorf("%.30q: a percentage from 0 to 100 stands before the colon", token)
			}
			weight /= 100
			span = rest
		}
		if c, err := parseClass(strings.TrimSuffix(span, "+")); err == nil && c.climbsAsConnector() {
			span = strings.TrimSuffix(span, "+") // there only the second card climbs
		}
		hands, err := parseHands(span)
		if named += len(hands); err == nil && named > mostNamedHands {
			err = errTooManyHands
		}
		if err != nil {
			return nil, fmt.Errorf("%.30q: %w", token, err)
		}
		terms = append(terms, term{text: token, hands: hands, weight: weight})
	}
	return terms, nil
}
