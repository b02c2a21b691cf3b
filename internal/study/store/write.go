package store

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/kernel/freelist"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/damage"
	"github.com/metanash/metanash/internal/system/rawzstd"
	"github.com/metanash/metanash/study/record"
)

// A Writer encodes solutions. It does once what the games of one model have in
// common, and reuses its buffers. The zero Writer is ready, and is safe for
// concurrent use.
type Writer struct {
	workspaces freelist.List[workspace]

	mu     sync.Mutex
	model  *model.Model
	shared sharedSections
}

type section struct {
	entry
	bytes []byte
}

type sharedSections struct{ source, lanes section }

type workspace struct {
	encoder      *zstd.Encoder
	packed, file []byte
}

// An Answer is a solution that is to be stored.
type Answer struct {
	Game     *model.Game
	Strategy model.Strategy
	// Source, if not nil, is a file of the same game from which the strategy is read.
	Source        *Solution
	Solver        Solver
	Result        record.Result
	IsInterrupted bool

	isCheckpoint bool
}

// Write writes an answer to w. It leaves out the streets after that of Solver.Keep, if that is set.
func (wr *Writer) Write(ctx context.Context, w io.Writer, a Answer) error {
	game, strategy := a.Game, a.Strategy
	if a.Source != nil {
		contents, err := a.Source.Open(context.WithoutCancel(ctx))
		if err != nil {
			return err
		}
		defer contents.Close() // before its file is replaced
		game, strategy = contents.Game, contents.Strategy
	}
	m := game.Model
	summary := Summary{
		Result: a.Result, Kind: m.Kind(), Pot: m.Pot(), Betting: m.Betting(), Solver: a.Solver,
		IsCheckpoint: a.isCheckpoint, IsInterrupted: a.IsInterrupted,
		Identity: a.Game.Identity(), Shifts: a.Game.Model.Options().Shifts,
	}
	summaryText, err := json.Marshal(summary)
	if err != nil {
		return err
	}
	shared, err := wr.sharedSections(ctx, game)
	if err != nil {
		return err
	}
	if strategy.Boards == nil && summary.Solver.Keep == "" && game.Model.Cards() != model.FlopCards {
		return wr.writeVectors(w, game, strategy.Vectors, summaryText, shared)
	}
	solution, err := game.Solution(strategy)
	if err != nil {
		return err
	}
	version := summary.boardVersion(a.Game.Model.Options().Locks)
	file, h := beginFile(nil, version, summaryText, shared)
	h.put(file, version)
	return writeBoards(w, file, solution, summary.Solver.LastStreet(), summary.Threads)
}

// beginFile returns room for a header, and the sections that all versions have.
func beginFile(room []byte, version uint32, summary []byte, shared sharedSections) (file []byte, h header) {
	h[summarySection], h[sourceSection] = describe(summary, len(summary)), shared.source.entry
	return append(append(append(room[:0], make([]byte, headerSize(version))...), summary...), shared.source.bytes...), h
}

// writeBoards streams a strategy after the beginning of a file.
func writeBoards(w io.Writer, beginning []byte, solution *poker.Solution, lastStreet, threads int) error {
	out := bufio.NewWriterSize(w, 256<<10)
	_, _ = out.Write(beginning) // Flush reports any error
	var counted countingChecksum
	if err := solution.Save(io.MultiWriter(out, &counted), lastStreet, threads); err != nil {
		return err
	}
	_, _ = out.Write(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint64(nil, counted.stored), counted.checksum))
	return out.Flush()
}

// A countingChecksum describes all that is written to it.
type countingChecksum entry

func (c *countingChecksum) Write(p []byte) (int, error) {
	c.stored, c.checksum = c.stored+uint64(len(p)), damage.Checksum(c.checksum, p)
	return len(p), nil
}

// writeVectors writes a whole file in one call.
func (wr *Writer) writeVectors(w io.Writer, game *model.Game, profile efg.Profile, summary []byte, shared sharedSections) error {
	space := wr.workspaces.Get()
	defer wr.workspaces.Put(space)
	if space.encoder == nil {
		// On a packed strategy, entropy coding doubles the time to save a twentieth of the bytes.
		space.encoder = newEncoder(zstd.WithNoEntropyCompression(true))
	}
	sequences, err := json.Marshal(game.SequenceNames())
	if err != nil {
		return err
	}

	version := vectorVersionFor(game.Model.Betting())
	file, h := beginFile(space.file, version, summary, shared)
	file, h[lanesSection] = append(file, shared.lanes.bytes...), shared.lanes.entry
	start := len(file)
	file = space.encoder.EncodeAll(sequences, file)
	h[sequencesSection] = describe(file[start:], len(sequences))
	file, h[strategySection] = space.appendStrategy(file, profile)
	space.file = file
	for i, kind := range sectionKinds {
		if h[i].decoded > kind.limit {
			return fmt.Errorf("cannot save the solution: its %s section is past the limit of %d bytes",
				kind.name, kind.limit)
		}
	}
	h.put(file, version)
	_, err = w.Write(file)
	return err
}

// appendStrategy compresses all but the entries strictly between 0 and 1, where
// zstd would spend a third of the time of storing to save a fifth of the bytes.
func (space *workspace) appendStrategy(file []byte, profile efg.Profile) ([]byte, entry) {
	start, decoded := len(file), 0
	for _, v := range profile {
		space.packed = appendVector(space.packed[:0], v)
		head, fractions := cutFractions(space.packed, len(v))
		file = rawzstd.Append(space.encoder.EncodeAll(head, file), fractions)
		decoded += len(space.packed)
	}
	return file, describe(file[start:], decoded)
}

func (wr *Writer) sharedSections(ctx context.Context, game *model.Game) (sharedSections, error) {
	wr.mu.Lock()
	defer wr.mu.Unlock()
	if wr.model == game.Model {
		return wr.shared, nil
	}
	// A solve that was interrupted is still saved.
	source, err := game.Model.Source(context.WithoutCancel(ctx))
	if err != nil {
		return sharedSections{}, err
	}
	laneText, err := json.Marshal(lanesOf(game))
	if err != nil {
		return sharedSections{}, err
	}
	encoder := newEncoder()
	compress := func(decoded []byte) section {
		stored := encoder.EncodeAll(decoded, nil)
		return section{describe(stored, len(decoded)), stored}
	}
	wr.model, wr.shared = game.Model, sharedSections{compress(source), compress(laneText)}
	return wr.shared, nil
}

func lanesOf(game *model.Game) (both [2]lanes) {
	for player, names := range game.LaneNames() {
		both[player] = lanes{Block: vec.NewLayout(1, len(names)).Width, Names: names}
	}
	return both
}
