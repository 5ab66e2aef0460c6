package yosys

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"aigsh/internal/text"
)

var (
	errorLine   = regexp.MustCompile(`(?m)^(?:(.+?):(\d+)[-.:\d]*: )?(?:ERROR|error): (.*)$`)
	warningLine = regexp.MustCompile(`(?m)^(?:(.+?):(\d+)[-.:\d]*: )?Warning: (.*)$`)
	placeWithin = regexp.MustCompile("([^\\s$`'\"(]+\\.s?vh?):(\\d+)")
)

// explain words Yosys's error as one of ours.
func (j *job) explain(log string, exit error) error {
	found := errorLine.FindStringSubmatch(log)
	if found == nil {
		lines := strings.Split(strings.TrimSpace(log), "\n")
		return text.Errorf(j.design.Files[0].Name, 0, "Yosys stopped with %v: %.200s", exit, j.userPaths().Replace(lines[len(lines)-1]))
	}
	file, digits, message := found[1], found[2], strings.TrimRight(found[3], ".!")
	if place := placeWithin.FindStringSubmatch(message + "\n" + lineBefore(log, found[0])); file == "" && place != nil {
		file, digits = place[1], place[2]
	}
	file, message = j.userPaths().Replace(file), j.userPaths().Replace(message)
	if file == "" || file == "-top" {
		file, digits = j.design.Files[0].Name, ""
	}
	if strings.Contains(message, "include file") || strings.Contains(message, "No such file") {
		message += "; give its folder to read -I"
	}
	line, _ := strconv.Atoi(digits)
	return text.Errorf(file, line, "Yosys says: %s", message)
}

// lineBefore returns the line before an error, which often names the process at fault.
func lineBefore(log, failure string) string {
	before, _, _ := strings.Cut(log, failure)
	before = strings.TrimRight(before, "\n")
	return before[strings.LastIndexByte(before, '\n')+1:]
}

// harmless matches warnings on how Yosys goes about its work.
var harmless = regexp.MustCompile(`limited support for tri-state|Complex async reset|converting real value|Replacing memory|translate_off|_case' comment|legacy hot comment|Encountered .(full|parallel)_case`)

// Warnings are Yosys's doubts of a design, each with its place if it gave one.
type Warnings []text.Error

func warningsIn(log string) (warnings Warnings) {
	seen := map[text.Error]bool{}
	for _, found := range warningLine.FindAllStringSubmatch(log, -1) {
		line, _ := strconv.Atoi(found[2])
		message, _, _ := strings.Cut(found[3], " from process ")
		warning := text.Error{File: found[1], Line: line, Message: "Yosys warns: " + message}
		if !harmless.MatchString(found[3]) && !seen[warning] {
			warnings, seen[warning] = append(warnings, warning), true
		}
	}
	return warnings
}

// Notes words the first few warnings, and counts the rest.
func (w Warnings) Notes() (notes []string) {
	const most = 5
	for _, warning := range w[:min(most, len(w))] {
		if warning.File == "" {
			notes = append(notes, warning.Message)
		} else {
			notes = append(notes, warning.Error())
		}
	}
	if len(w) > most {
		notes = append(notes, fmt.Sprintf("Yosys has more warnings (%d)", len(w)-most))
	}
	return notes
}
