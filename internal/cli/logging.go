package cli

import (
	"log/slog"
	"os"

	"golang.org/x/term"
)

// LogFlags configure the log of a program that keeps running.
type LogFlags struct {
	LogFormat string `group:"Logging" env:"ASSIGNQ_LOG_FORMAT" enum:"auto,json,text" default:"auto" help:"json, text, or auto for text on a terminal and JSON elsewhere."`
	LogLevel  string `group:"Logging" env:"ASSIGNQ_LOG_LEVEL" enum:"debug,info,warn,error" default:"info" help:"debug, info, warn or error."`
}

func (f LogFlags) logger() *slog.Logger {
	var level slog.Level
	_ = level.UnmarshalText([]byte(f.LogLevel)) // kong has checked it
	options := &slog.HandlerOptions{Level: level}
	if f.LogFormat == "text" || f.LogFormat == "auto" && isTerminal(os.Stderr) {
		return slog.New(slog.NewTextHandler(os.Stderr, options))
	}
	return slog.New(slog.NewJSONHandler(os.Stderr, options))
}

// quietLog is for commands that a person waits on, who needs to hear only of trouble.
func quietLog() *slog.Logger { return LogFlags{LogFormat: "text", LogLevel: "warn"}.logger() }

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
