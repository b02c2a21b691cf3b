package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"
)

//go:embed page/*.html page/*.css page/*.js page/app/*
var assets embed.FS

var (
	styles = []string{"theme.css", "layout.css", "poker.css"}
	// scripts lists the modules so that each follows those that it imports.
	scripts = []string{
		"dom.js", "format.js", "evscale.js", "data.js", "palette.js", "chart.js", "sweep.js", "infosets.js",
		"cards.js", "strength.js", "draws.js", "rangetext.js", "showdown.js", "payoffs.js", "street.js", "line.js", "analysis.js",
		"tree.js", "deck.js", "grid.js", "hands.js", "classes.js", "equitygraph.js", "aggregate.js", "poker.js", "viewer.js",
	}
	appScripts = []string{
		"app/turn.js", "app/api.js", "app/form.js", "app/unsolved.js", "app/pickers.js", "app/saved.js", "app/builder.js",
		"app/locks.js", "app/simplify.js", "app/review.js", "app/sweeps.js",
		"app/compare.js", "app/live.js", "app/tools.js", "app/shelf.js", "app/app.js",
	}
)

// writePage writes the markup, the script, the index and the parts that fit.
func (j *job) writePage(ctx context.Context, w io.Writer) ([]Note, error) {
	indexPart, err := j.encodeIndex()
	if err != nil {
		return nil, err
	}
	notes := j.taskNotes()
	head, err := j.head(notes)
	if err != nil {
		return nil, err
	}
	const lastNote = 1 << 10
	choices := choose(j.solutions, j.options.MaxSize-int64(len(head))-lastNote-indexPart.pageSize())
	notes = append(notes, j.omissionNotes(choices)...)
	if head, err = j.head(notes); err != nil {
		return nil, err
	}

	if _, err := w.Write(head); err != nil {
		return nil, err
	}
	if err := j.tempStore.copyTo(w, "index", indexPart); err != nil {
		return nil, err
	}
	for i, chosen := range choices {
		if err := j.writeParts(ctx, w, i, chosen); err != nil {
			return nil, err
		}
	}
	_, err = io.WriteString(w, "</body>\n</html>\n")
	return notes, err
}

func (j *job) encodeIndex() (part, error) {
	all := index{Spot: j.spot, Axis: j.axis}
	for _, s := range j.solutions {
		all.Solutions = append(all.Solutions, s.entry)
	}
	text, err := json.Marshal(all)
	if err != nil {
		return part{}, err
	}
	return j.tempStore.add(text)
}

func (j *job) writeParts(ctx context.Context, w io.Writer, solution int, chosen choice) error {
	if !chosen.opening {
		return nil
	}
	s := &j.solutions[solution]
	parts := []part{s.opening}
	for r, street := range s.laterParts {
		if chosen.laterParts[r] {
			parts = append(parts, street)
		}
	}
	for _, p := range parts {
		if err := j.tempStore.copyTo(w, fmt.Sprintf("part-%d-%s", solution, p.line), p); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// head returns all of the page that comes before its data.
func (j *job) head(notes []Note) ([]byte, error) {
	return render(layout{Title: j.title, Poker: j.spot != nil, Notes: notes}, styles, append(slices.Clip(scripts), "main.js"))
}

// AppPage returns the page of the app.
func AppPage() ([]byte, error) {
	page, err := render(layout{Title: "app", App: true}, append(slices.Clip(styles), "app/app.css"), slices.Concat(scripts, appScripts))
	return append(page, "</body>\n</html>\n"...), err
}

type layout struct {
	Title, Policy string
	Poker, App    bool
	Notes         []Note
	Style         template.CSS
	Script        template.JS
}

func render(l layout, styles, scripts []string) ([]byte, error) {
	markup, err := template.ParseFS(assets, "page/page.html", "page/app/app.html")
	if err != nil {
		return nil, err
	}
	style, err := concatenate(styles)
	if err != nil {
		return nil, err
	}
	script, err := concatenate(scripts)
	if err != nil {
		return nil, err
	}
	// A module in a file:// page cannot import another, so they become one.
	script = regexp.MustCompile(`(?m)^(import .*;\n|export )`).ReplaceAllString(script, "")
	l.Style, l.Script = template.CSS(style), template.JS(script)
	// The browser itself then refuses any other request, and any script but ours.
	l.Policy = fmt.Sprintf("default-src 'none'; img-src data:; style-src '%s'; script-src '%s'", digest(style), digest(script))
	if l.App {
		l.Policy += "; connect-src 'self'"
	}
	var page bytes.Buffer
	err = markup.Execute(&page, l)
	return page.Bytes(), err
}

func concatenate(names []string) (string, error) {
	var all strings.Builder
	for _, name := range names {
		text, err := assets.ReadFile("page/" + name)
		if err != nil {
			return "", err
		}
		all.Write(text)
	}
	// A browser takes its digest after it has unified line ends, which a
	// checkout on Windows may have changed.
	return strings.ReplaceAll(all.String(), "\r\n", "\n"), nil
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
