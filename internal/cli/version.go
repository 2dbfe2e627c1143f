package cli

import (
	"runtime/debug"
	"strings"
)

// buildVersion is set by the Makefile, through the linker.
var buildVersion string

func version() string {
	if buildVersion != "" {
		return buildVersion
	}
	if build, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(build.Main.Version, "v") {
		return build.Main.Version
	}
	return "development"
}
