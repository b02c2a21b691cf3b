package vec

import (
	"math/bits"
	"sync"
	"sync/atomic"
	"unsafe"
)

// A sweep builds and drops a solver every millisecond, so buffers are recycled
// while they are still in cache. Large ones are left to the garbage collector,
// which can join and split them.
const (
	// Buffers are whole pages: a core that streams through its own would
	// otherwise prefetch another core's from under it.
	pageBytes   = 4096
	pooledBytes = 4 << 20
	classSteps  = 4 // size classes for each doubling
)

var (
	recycled  [classSteps * 10]sync.Pool
	abandoned atomic.Int64 // bytes of large buffers given to Put since the last collection
)

// A Collector frees large buffers sooner than the garbage collector would by
// itself. Forcing a collection pauses the whole process, so only the program's
// main package may choose to.
type Collector struct {
	// Collect is called before a large buffer is made, if others were given to Put.
	Collect func()
	// Release is called by Trim, if large buffers were given to Put.
	Release func()
}

var collector atomic.Pointer[Collector]

// SetCollector puts c in force for the whole process. By default there is none.
func SetCollector(c Collector) { collector.Store(&c) }

// An Element is what a buffer holds.
type Element interface{ Float | uint16 }

// sizeClass rounds a size up to the next that is pooled.
func sizeClass(bytes int) (class, rounded int) {
	last := max(bytes-1, 0) / pageBytes
	shift := bits.Len(uint(last / (2 * classSteps)))
	return classSteps*shift + last>>shift, (last>>shift + 1) << shift * pageBytes
}

// Get returns a buffer of n entries with arbitrary contents.
func Get[E Element](n int) []E {
	buffer, _ := get[E](n)
	return buffer
}

func get[E Element](n int) (buffer []E, isRecycled bool) {
	size := int(unsafe.Sizeof(E(0)))
	if n*size > pooledBytes {
		if hook := collector.Load(); hook != nil && abandoned.Swap(0) > 0 {
			hook.Collect()
		}
		return Make[E](n), false
	}
	first, bytes, isRecycled := reuse(n * size)
	return unsafe.Slice((*E)(first), bytes/size)[:n], isRecycled
}

// Make is the built-in make, but asks for huge pages if the slice can hold one. Touching
// small pages for the first time takes longer than most passes over them.
func Make[E any](n int) []E {
	list := make([]E, n)
	if bytes := n * int(unsafe.Sizeof(*new(E))); bytes > hugePageBytes {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&list[0])), bytes))
	}
	return list
}

// reuse prefers a buffer that is somewhat too large to a new one, as the trees
// of a sweep come in many sizes.
func reuse(least int) (first unsafe.Pointer, bytes int, isRecycled bool) {
	_, least = sizeClass(least)
	for bytes = least; bytes <= min(least*3/2, pooledBytes); _, bytes = sizeClass(bytes + 1) {
		class, _ := sizeClass(bytes)
		if first, ok := recycled[class].Get().(*byte); ok {
			return unsafe.Pointer(first), bytes, true
		}
	}
	return unsafe.Pointer(&carve(least)[0]), least, false
}

// The first pooled buffers are cut from one arena of huge pages: faulting in small
// pages one by one would take as long as a river's first hundred iterations.
// Later ones stand alone, or each would pin an arena that is mostly garbage.
const (
	hugePageBytes = 2 << 20
	arenaBytes    = 4 * hugePageBytes
)

var arena struct {
	sync.Mutex
	rest []byte
}

func carve(bytes int) []byte {
	arena.Lock()
	defer arena.Unlock()
	if arena.rest == nil {
		fresh := make([]byte, arenaBytes+hugePageBytes)
		arena.rest = fresh[-uintptr(unsafe.Pointer(&fresh[0]))%hugePageBytes:][:arenaBytes]
		preferHugePages(arena.rest)
	}
	if len(arena.rest) < bytes {
		return make([]byte, bytes)
	}
	buffer := arena.rest[:bytes]
	arena.rest = arena.rest[bytes:]
	return buffer
}

// Collect marks a point at which a large result has just become garbage, and another is about to be made.
func Collect() {
	if hook := collector.Load(); hook != nil {
		hook.Collect()
	}
}

// Trim marks a point after which much larger buffers are needed. They would fit
// none of the holes left by the old ones, and so add to the resident memory
// unless the Collector hands those back to the system.
func Trim() {
	if hook := collector.Load(); hook != nil && abandoned.Swap(0) > 0 {
		hook.Release()
	}
}

// Zeros returns a buffer of n zeros.
func Zeros[E Element](n int) []E {
	buffer, isRecycled := get[E](n)
	if isRecycled { // the pages of a new one take no memory until they are touched
		clear(buffer)
	}
	return buffer
}

// Put takes over buffers that nothing else refers to, and sets them to nil.
// They need not come from Get.
func Put[E Element](buffers ...*[]E) {
	for _, buffer := range buffers {
		first, bytes := unsafe.Pointer(unsafe.SliceData(*buffer)), cap(*buffer)*int(unsafe.Sizeof(E(0)))
		*buffer = nil
		if bytes > pooledBytes {
			abandoned.Add(int64(bytes))
		} else if class, rounded := sizeClass(bytes); rounded == bytes && uintptr(first)%8 == 0 {
			recycled[class].Put((*byte)(first))
		}
	}
}
