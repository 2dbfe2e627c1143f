package testbed

import (
	"fmt"
	"os/exec"
)

// BuildPrograms builds assignq, enqueue, worker and api into a folder. It must run inside the module.
func BuildPrograms(folder string) error {
	if output, err := exec.Command("go", "build", "-o", folder+"/", "assignq/cmd/...").CombinedOutput(); err != nil {
		return fmt.Errorf("build the programs: %w\n%s", err, output)
	}
	return nil
}
