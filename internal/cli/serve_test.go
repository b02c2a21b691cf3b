//go:build unix

package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/metanash/metanash/internal/view/app"
	"github.com/metanash/metanash/study/record"
)

// A served is a running app.
type served struct {
	*running
	t       testing.TB
	dir     string
	address *url.URL
}

func serve(t testing.TB, dir string, flags ...string) served {
	process := start(t, append([]string{"serve", dir, "--no-open"}, flags...)...)
	address, err := url.Parse(strings.TrimSpace(process.lines(t, 1)))
	if err != nil {
		t.Fatal(err)
	}
	return served{process, t, dir, address}
}

// send makes a request as the page would, after change has had its way with it.
func (s served) send(method, path string, body io.Reader, change func(*http.Request)) (status int, answer string) {
	s.t.Helper()
	request, _ := http.NewRequestWithContext(s.t.Context(), method, "http://"+s.address.Host+path, body)
	request.Header.Set("Authorization", "Bearer "+s.address.Query().Get("token"))
	request.Header.Set("Origin", "http://"+s.address.Host)
	change(request)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(text)
}

type reply struct {
	app.Status
	Error, Refusal string
	Works          []record.Work
	Ranges, Trees  []string
	Fields         app.Fields
	Studies        []app.Status
}

func (s served) get(path string) reply {
	s.t.Helper()
	_, text := s.send("GET", "/api/"+path, nil, func(*http.Request) {})
	return decode[reply](s.t, text)
}

func post[In any](s served, path string, in In) reply {
	s.t.Helper()
	body, _ := json.Marshal(in)
	_, text := s.send("POST", "/api/"+path, bytes.NewReader(body), func(*http.Request) {})
	return decode[reply](s.t, text)
}

func (s served) await(study reply) reply {
	for study.State == "working" {
		study = s.get("studies/" + study.ID)
	}
	return study
}

// formOf returns the form of a built-in spot, with flags such as "--bets=50%" typed into it. For "" it
// is a blank one that has the command's default sizes.
func (s served) formOf(builtin string, flags ...string) app.Form {
	fields := post(s, "fields", app.Source{Builtin: builtin}).Fields
	if builtin == "" {
		for name := range fields {
			fields[name] = ""
		}
		flags = append([]string{"--bets=50%,100%,a", "--raises=100%,a"}, flags...)
	}
	for _, flag := range flags {
		name, value, _ := strings.Cut(strings.TrimPrefix(flag, "--"), "=")
		switch name {
		case "bets", "raises":
			for field := range fields {
				if strings.HasPrefix(field, name+" ") {
					fields[field] = value
				}
			}
		case "lock":
			fields[name] += value + "\n"
		default:
			fields[name] = value
		}
	}
	return app.Form{Fields: fields}
}

func TestTheAppAnswersOnlyItsOwnPage(t *testing.T) {
	t.Parallel()
	s := serve(t, t.TempDir())
	if ip := net.ParseIP(s.address.Hostname()); !ip.IsLoopback() {
		t.Errorf("it listens on %v", ip)
	}
	if other := serve(t, t.TempDir()); other.address.RawQuery == s.address.RawQuery {
		t.Error("two servers have one token")
	}
	header := func(name, value string) func(*http.Request) {
		return func(r *http.Request) { r.Header.Set(name, value) }
	}
	for _, c := range []struct {
		name   string
		change func(*http.Request)
		want   int
	}{
		{"the page's own", func(*http.Request) {}, http.StatusOK},
		{"the printed address", func(r *http.Request) { r.Header, r.URL.RawQuery = nil, s.address.RawQuery }, http.StatusOK},
		{"no token", func(r *http.Request) { r.Header.Del("Authorization") }, http.StatusUnauthorized},
		{"a wrong token", header("Authorization", "Bearer "+strings.Repeat("A", 26)), http.StatusUnauthorized},
		{"another host", func(r *http.Request) { r.Header.Del("Origin"); r.Host = "site.example:" + s.address.Port() }, http.StatusForbidden},
		{"another origin", header("Origin", "http://site.example"), http.StatusForbidden},
		{"another port's page", header("Origin", "http://127.0.0.1:1"), http.StatusForbidden},
		{"a file's page", header("Origin", "null"), http.StatusForbidden},
		{"a huge header", header("Cookie", strings.Repeat("a", 64<<10)), http.StatusRequestHeaderFieldsTooLarge},
	} {
		for _, path := range []string{"/", "/api/state"} {
			if got, _ := s.send("GET", path, nil, c.change); got != c.want {
				t.Errorf("%s at %s: status %d, want %d", c.name, path, got, c.want)
			}
		}
	}
}

func TestTheAppCapsRequests(t *testing.T) {
	t.Parallel()
	s := serve(t, t.TempDir())
	for _, length := range []int64{5<<20 + 11, -1} { // declared, and not
		body := strings.NewReader(`{"Text":"` + strings.Repeat(" ", 5<<20) + `"}`)
		status, _ := s.send("POST", "/api/range", body, func(r *http.Request) { r.ContentLength = length })
		if status != http.StatusRequestEntityTooLarge {
			t.Errorf("a long body with a length of %d: status %d", length, status)
		}
	}
	if status, _ := s.send("POST", "/api/plan", strings.NewReader("[1"), func(*http.Request) {}); status != http.StatusBadRequest {
		t.Errorf("broken JSON: status %d", status)
	}
}

func TestTheAppKeepsToItsFolder(t *testing.T) {
	t.Parallel()
	outside := t.TempDir()
	inside, secret, ranges := filepath.Join(outside, "inside"), filepath.Join(outside, "secret.mns"), filepath.Join(outside, "range.txt")
	metanash(t, 0, "solve", "river", "--target=5%", "--out", secret)
	for _, err := range []error{
		os.Mkdir(inside, 0o777), os.WriteFile(ranges, []byte("AA"), 0o666), os.Symlink(secret, filepath.Join(inside, "link.mns")),
		os.Symlink(outside, filepath.Join(inside, "up")), os.Symlink(filepath.Join(outside, "new.mns"), filepath.Join(inside, "dangling.mns")),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	s := serve(t, inside)
	for _, path := range []string{"../secret.mns", secret, "link.mns", "up/secret.mns", "up/../../secret.mns"} {
		if got := post(s, "open", map[string]string{"path": path}); !strings.Contains(got.Error, "under its own folder") {
			t.Errorf("opening %s: %+v", path, got)
		}
	}
	for _, flag := range []string{
		"oop=@" + ranges, "lock=@" + ranges, "lock=r/@" + ranges + "=x", "out=x.mns", "warm=" + secret,
	} {
		if got := post(s, "solve", s.formOf("river", flag)); got.Error == "" {
			t.Errorf("%s was accepted", flag)
		}
	}
	if got := post(s, "fields", app.Source{Builtin: secret}); got.Error == "" {
		t.Error("a file was taken for a built-in spot")
	}
	solved := s.await(post(s, "solve", s.formOf("river")))
	save := func(name string) reply { return post(s, "studies/"+solved.ID+"/save", map[string]string{"name": name}) }
	for _, name := range []string{"../new.mns", filepath.Join(outside, "new.mns"), "up/new.mns", "dangling.mns", "link.mns"} {
		if got := save(name); got.Error == "" {
			t.Errorf("it saved %s", name)
		}
	}
	if entries, _ := os.ReadDir(outside); len(entries) != 3 {
		t.Errorf("the folder above holds %v", entries)
	}
	if first, second := save("mine"), save("mine.mns"); first.Error != "" || !strings.Contains(second.Error, "already there") {
		t.Errorf("saving twice: %q, then %q", first.Error, second.Error)
	}
	if got := s.get("state").Works; len(got) != 1 || got[0].Path != "mine.mns" {
		t.Errorf("it lists %v", got)
	}
	if got := s.await(post(s, "open", map[string]string{"path": "mine.mns"})); got.State != "done" {
		t.Errorf("opening its own file: %+v", got)
	}
}

func TestTheAppKeepsRangesAndTreesInItsFolder(t *testing.T) {
	t.Parallel()
	outside, library := t.TempDir(), t.TempDir()
	inside := filepath.Join(outside, "inside")
	failOn(t, os.MkdirAll(filepath.Join(inside, "ranges"), 0o777))
	failOn(t, os.WriteFile(filepath.Join(outside, "secret.txt"), []byte("AA"), 0o666))
	failOn(t, os.WriteFile(filepath.Join(library, "open.rng"), []byte("KK\n0.5;120\nQQ\n1.0;80\n"), 0o666))
	failOn(t, os.Symlink(filepath.Join(outside, "secret.txt"), filepath.Join(inside, "ranges", "link.txt")))
	s := serve(t, inside, "--ranges", library)
	for _, name := range []string{"link", "../../secret", "library/../secret"} {
		if got := post(s, "fields", app.Source{Range: name}); got.Error == "" {
			t.Errorf("it read %s: %v", name, got.Fields)
		}
	}
	keep := func(name, text string) reply { return post(s, "keep", map[string]string{"name": name, "range": text}) }
	for _, name := range []string{"", "link", "../../new", filepath.Join(outside, "new")} {
		if got := keep(name, "KK"); got.Error == "" {
			t.Errorf("it saved %q", name)
		}
	}
	if got := keep("bb-call", "77,KQs"); !slices.Equal(got.Ranges, []string{"bb-call", "library/open"}) {
		t.Errorf("it lists %+v", got)
	}
	if again, bad := keep("bb-call", "AA"), keep("bad", "AAA"); again.Error == "" || bad.Error == "" {
		t.Errorf("saving twice: %q; a bad range: %q", again.Error, bad.Error)
	}
	for name, want := range map[string]string{"bb-call": "77,KQs", "library/open": "KK:0.5,QQ"} {
		if got := post(s, "fields", app.Source{Range: name}).Fields["range"]; got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}

	form := s.formOf("turn", "--bets=41%", "--raises=2.2x", "--merge=7%")
	post(s, "keep", struct {
		Name   string     `json:"name"`
		Fields app.Fields `json:"fields"`
	}{"mine", form.Fields})
	got := stdoutOf(t, "info", []string{"turn", "--tree", "--sizes", filepath.Join(inside, "trees", "mine.json")})
	want := stdoutOf(t, "info", []string{"turn", "--tree", "--bets=41%", "--raises=2.2x", "--merge=7%"})
	if got != want {
		t.Errorf("the saved tree is\n%.600s\nwant\n%.600s", got, want)
	}
}

func TestTheAppRefusesWhatWillNotFit(t *testing.T) {
	t.Parallel()
	s := serve(t, t.TempDir(), "--max-memory=60M")
	large := s.formOf("flop", "bets=33%,75%")
	if planned, solved := post(s, "plan", large), post(s, "solve", large); !strings.Contains(planned.Refusal, "--max-memory") || solved.Error != planned.Refusal {
		t.Errorf("the plan says %q, and the solve %q", planned.Refusal, solved.Error)
	}
	// Each of these fits alone.
	for opened := 0; ; opened++ {
		if got := s.await(post(s, "solve", s.formOf("turn", "target=50%"))); got.Error != "" {
			if opened == 0 || !strings.Contains(got.Error, "the solves that are open") {
				t.Errorf("after %d solves: %s", opened, got.Error)
			}
			return
		}
	}
}

func TestASolveOutlivesItsPageAndItsServer(t *testing.T) {
	t.Parallel()
	s := serve(t, t.TempDir())
	endless := s.formOf("turn", "target=1e-9%")
	stopped := post(s, "solve", endless)
	for !strings.Contains(stopped.Message, "exploitability") {
		stopped = s.get("studies/" + stopped.ID)
	}
	post(s, "studies/"+stopped.ID+"/stop", struct{}{})
	if stopped = s.await(stopped); stopped.State != "done" || !strings.Contains(strings.Join(stopped.Notes, " "), "stopped before its target") {
		t.Errorf("after Stop: %+v", stopped)
	}

	running := post(s, "solve", endless)
	http.DefaultClient.CloseIdleConnections()
	for range 8 { // each waits 0.4 s, so that the solve becomes worth saving
		s.get("studies/" + running.ID)
	}
	if studies := s.get("state").Studies; len(studies) != 2 || studies[1].State != "working" {
		t.Fatalf("a new page finds %+v", studies)
	}
	s.Process.Signal(syscall.SIGINT)
	s.finish(t, 0)
	rescued, _ := filepath.Glob(filepath.Join(s.dir, "unsaved-*.mns"))
	if len(rescued) == 0 || !strings.Contains(s.stderr.String(), rescued[0]) {
		t.Fatalf("it kept %v, and said: %s", rescued, &s.stderr)
	}
	metanash(t, 0, "eval", rescued[0])
}
