package enum

import (
	"fmt"
	"testing"
)

type suit int

func TestNames(t *testing.T) {
	names := Names[suit]{"spades", "hearts"}
	if got := fmt.Sprint(names.Of(1), " ", names.Of(2), " ", names.Of(-1)); got != "hearts enum.suit(2) enum.suit(-1)" {
		t.Errorf("got %s", got)
	}
	if got, err := names.Parse("suit", "HEARTS"); got != 1 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := names.Parse("suit", "cups"); fmt.Sprint(err) != `unknown suit "cups": want spades, hearts` {
		t.Errorf("got %v", err)
	}
}
