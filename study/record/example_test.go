package record_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/metanash/metanash/study/record"
)

// A program that runs the command can read what --json prints.
func Example() {
	const printed = `{"game":"river","stack":500,"vary":{"x":25},"value":-3,"value_ip":-7,"exploitability":0.1}`
	var result record.Result
	if err := json.Unmarshal([]byte(printed), &result); err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Key(), result.Values())
	// Output: x=25, stack 500 [-3 -7]
}
