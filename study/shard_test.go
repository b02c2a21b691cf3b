package study

import "testing"

func TestShardsCoverEveryTaskOnce(t *testing.T) {
	for tasks := 1; tasks < 30; tasks++ {
		for count := 1; count < 40; count++ {
			next := 0
			for index := 1; index <= count; index++ {
				first, end := span(index, count, tasks)
				if first != next || end-first < tasks/count || end-first > tasks/count+1 {
					t.Fatalf("shard %d/%d of %d tasks is [%d, %d)", index, count, tasks, first, end)
				}
				next = end
			}
			if next != tasks {
				t.Fatalf("%d shards end at %d of %d tasks", count, next, tasks)
			}
		}
	}
}
