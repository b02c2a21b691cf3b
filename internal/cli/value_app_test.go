//go:build unix

package cli

import (
	"bytes"
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func closeStudy(s served, id string) {
	s.send("DELETE", "/api/studies/"+id, nil, func(*http.Request) {})
}

func TestValueOfTheAppsPlanAndSolve(t *testing.T) {
	forEachSmallSpot(t, func(t *testing.T, spot smallSpot) {
		s := serve(t, t.TempDir())
		flags := spot.flags("--target=0.5%")
		form := s.formOf("", flags...)
		solved := s.await(post(s, "solve", form))
		if saved := post(s, "studies/"+solved.ID+"/save", map[string]string{"name": "app"}); saved.Error != "" {
			t.Fatalf("%+v, then %+v", solved, saved)
		}
		path := filepath.Join(s.dir, "app.mns")
		strategy := exportedStrategy(t, path)
		got := decode[struct{ Saved printedResult }](t, stdoutOf(t, "info", []string{path, "--json"})).Saved
		expectProof(t, got, spot, spot.bracket(t, strategy))
		expectSame(t, "the target", got.Target, 0.005*float64(spot.pot))

		want := resultOf(t, "solve", flags)
		expectNear(t, "the value against the command's", got.Value, want.Value, 2*want.Target)
		expectNear(t, "the cost of the locks against the command's", got.LockCost, want.LockCost, 4*want.Target)
		if got.Locked != want.Locked || got.Exploitability > want.Target {
			t.Errorf("the app gives %+v, and the command %+v", got, want)
		}

		body, err := json.Marshal(form)
		failOn(t, err)
		_, answer := s.send("POST", "/api/plan", bytes.NewReader(body), func(*http.Request) {})
		plan := decode[struct {
			Hands     [2]int
			Decisions int
		}](t, answer)
		size := countsOf(t, spot, strategy)
		if plan.Hands != size.Hands || plan.Decisions != size.Decisions[0]+size.Decisions[1] {
			t.Errorf("the plan has %+v, and the strategy %+v", plan, size)
		}
	})
}

func TestValueOfTheAppsCapOnSolvesUnderWay(t *testing.T) {
	t.Parallel()
	const most = 4
	s := serve(t, t.TempDir())
	endless := s.formOf("",
		"--board=Qs9h5d3c", "--oop=22+,AJ+", "--ip=22+,KT+", "--pot=100", "--stack=1000", "--target=1e-9%",
	)
	var ids []string
	defer func() {
		for _, id := range ids {
			closeStudy(s, id)
		}
	}()
	for range most {
		started := post(s, "solve", endless)
		if started.State != "working" {
			t.Fatalf("after %d solves: %+v", len(ids), started)
		}
		ids = append(ids, started.ID)
	}
	if extra := post(s, "solve", endless); !strings.Contains(extra.Error, "under way") {
		t.Fatalf("a fifth solve gives %+v", extra)
	}
	closeStudy(s, ids[0])
	if next := post(s, "solve", s.formOf("", smallRiver.flags()...)); next.Error != "" {
		t.Errorf("after one was closed: %s", next.Error)
	}
}

func TestValueOfTheAppsCapOnOpenSolutions(t *testing.T) {
	t.Parallel()
	const most = 64
	s := serve(t, t.TempDir())
	form := s.formOf("", smallRiver.flags("--target=50%")...)
	for opened := range most {
		if got := s.await(post(s, "solve", form)); got.State != "done" {
			t.Fatalf("after %d solves: %+v", opened, got)
		}
	}
	if extra := post(s, "solve", form); !strings.Contains(extra.Error, "close some") {
		t.Errorf("one more gives %+v", extra)
	}
}

func TestTheAppFollowsNoLinkInASweepsFolder(t *testing.T) {
	t.Parallel()
	s := serve(t, t.TempDir())
	sweep := filepath.Join(s.dir, "sweep")
	stdoutOf(t, "sweep", polarFlags("--stacks=50,100", "--out", sweep))
	request := map[string]string{"path": "sweep"}
	if got := s.await(post(s, "open", request)); got.State != "done" {
		t.Fatalf("with no link: %+v", got)
	}
	for _, name := range []string{"stack-100.mns", "manifest.json"} {
		inside, outside := filepath.Join(sweep, name), filepath.Join(t.TempDir(), name)
		failOn(t, os.Rename(inside, outside))
		failOn(t, os.Symlink(outside, inside))
		if got := post(s, "open", request); !strings.Contains(got.Error, "under its own folder") {
			t.Errorf("with %s as a link: %+v", name, got)
		}
		failOn(t, os.Rename(outside, inside))
	}
}
