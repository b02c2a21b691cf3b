//go:build browser && unix

package cli

import "testing"

// The page works out a river's EVs itself, and this one is full of ties.
func TestATournamentInBrowser(t *testing.T) {
	flags := []string{
		"--board=AsKd7h7c2s", "--pot=100", "--oop=AQs,AJs,KQs,T9s,22", "--ip=AQs,ATs,KJs,98s", "--bets=50%,a", "--raises=a",
		"--icm=5000,3000,2000", "--table=200,500,100,300", "--bounties=400", "--progressive=50%", "--tremble=0.01", fineTarget,
	}
	s := serve(t, t.TempDir())
	b := openApp(t, s)
	typeSpot(b, s, flags...)
	b.Click("#solve")
	expectSolvedAs(b, t, flags...)
	b.ExpectIn("#figures", "Risk premium")
	path := save(b, s.dir, "icm.mns")
	expectAsShown(b, t, path)
	b.Click(`.step[aria-current] [data-action="b200"]`)
	expectAsShown(b, t, path, "--line", "allin")

	b = openApp(t, serve(t, path))
	b.Click("#edit")
	b.Await(planned)
	b.Expect("the bounties", b.Value(field("bounties")), "4x400")
	b.Click("#solve")
	expectSolvedAs(b, t, flags...)
}
