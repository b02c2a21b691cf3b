package gambit

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/internal/gambittext"
	"github.com/metanash/metanash/efg/internal/seqform"
	"github.com/metanash/metanash/internal/text/textio"
)

func isLite(head []byte) bool {
	for line := range bytes.Lines(head) {
		if words := bytes.Fields(line); len(words) > 0 && words[0][0] != '#' {
			if len(words) < 3 {
				return false
			}
			isNode := string(words[0]) == "node" && words[1][0] == '/'
			isSet := string(words[0]) == "infoset" && string(words[2]) == "nodes"
			return isNode || isSet
		}
	}
	return false
}

// A liteGame is the lines of a .game file of LiteEFG, which may come in any order.
type liteGame struct {
	nodes   map[string]*liteNode // by path
	sets    map[string]*liteSet  // by the path of each of their nodes
	players int
}

type liteNode struct {
	line      int32
	player    int32 // from 1, or chance, or none at a leaf
	names     []string
	numbers   []string // the probability of each name at a chance node, and its payoff at a leaf
	isReached bool
}

type liteSet struct {
	line  int32
	label string
	first *liteNode // nil until it is in the tree
	index int32
}

func readLite(text *bufio.Reader, name string) (*Tree, error) {
	g := &liteGame{nodes: map[string]*liteNode{}, sets: map[string]*liteSet{}, players: 2}
	for line := int32(1); ; line++ {
		written, err := text.ReadString('\n')
		if err != nil && err != io.EOF {
			return nil, textio.AtLine(int(line), err)
		}
		if err := g.add(strings.Fields(written), line); err != nil {
			return nil, textio.AtLine(int(line), err)
		}
		if err == io.EOF {
			return g.tree(name)
		}
	}
}

func (g *liteGame) add(words []string, line int32) error {
	switch {
	case len(words) == 0 || words[0][0] == '#':
		return nil
	case len(words) > 3 && words[0] == "infoset" && words[2] == "nodes":
		set := &liteSet{line: line, label: words[1]}
		for _, path := range words[3:] {
			if earlier := g.sets[path]; earlier != nil {
				return fmt.Errorf("%.80q is already in the information set on line %d", path, earlier.line)
			}
			g.sets[path] = set
		}
		return nil
	case len(words) < 5 || words[0] != "node":
		return errors.New(`expected "node PATH chance actions ...", "node PATH player N actions ...", "node PATH leaf payoffs ..." or "infoset NAME nodes ..."`)
	case g.nodes[words[1]] != nil:
		return fmt.Errorf("the node %.80q is already on line %d", words[1], g.nodes[words[1]].line)
	case len(g.nodes) == seqform.MaxNodes:
		return fmt.Errorf("the tree has more nodes than the limit of %d", seqform.MaxNodes)
	}
	n := &liteNode{line: line}
	g.nodes[words[1]] = n
	switch kind := words[2] + " " + words[3]; {
	case kind == "chance actions":
		return n.readPairs(words[4:])
	case kind == "leaf payoffs":
		n.player = none
		return g.readPayoffs(n, words[4:])
	case words[2] == "player" && words[4] == "actions" && len(words) > 5:
		player, err := g.player(words[3])
		n.player = int32(player)
		n.names = words[5:]
		return err
	}
	return fmt.Errorf(`expected "chance actions", "player N actions" or "leaf payoffs", and a list, found %.40q`,
		strings.Join(words[2:], " "))
}

func (n *liteNode) readPairs(words []string) error {
	const longestNumber = 500
	for _, word := range words {
		at := strings.LastIndexByte(word, '=')
		if at < 0 || len(word)-at > longestNumber {
			return fmt.Errorf("expected NAME=NUMBER, found %.40q", word)
		}
		if _, err := gambittext.Parse(word[at+1:]); err != nil {
			return err
		}
		n.names = append(n.names, word[:at])
		n.numbers = append(n.numbers, word[at+1:])
	}
	return nil
}

// readPayoffs reads a leaf's payoffs, and puts them in the order of the players.
func (g *liteGame) readPayoffs(n *liteNode, words []string) error {
	if err := n.readPairs(words); err != nil {
		return err
	}
	payoffs := make([]string, len(words))
	for i, name := range n.names {
		player, err := g.player(name)
		if err != nil {
			return err
		} else if player > len(payoffs) || payoffs[player-1] != "" {
			return errors.New("a leaf needs one payoff for each player")
		}
		payoffs[player-1] = n.numbers[i]
	}
	n.names, n.numbers = nil, payoffs
	return nil
}

func (g *liteGame) player(word string) (int, error) {
	player, err := strconv.Atoi(word)
	if err != nil || player < 1 || player > maxPlayers {
		return 0, fmt.Errorf("expected a player from 1 to %d, found %.40q", maxPlayers, word)
	}
	g.players = max(g.players, player)
	return player, nil
}
